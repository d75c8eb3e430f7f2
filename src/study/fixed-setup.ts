/** The runs that a study compares must share one set-up, so `autosetup` chooses once for them all. */
import { setupFileText } from '../autosetup/text.js';
import { sourceFromText } from '../params/source.js';
import { registryWith } from '../plugins/load.js';
import type { Request } from '../run/setup.js';
import { requestWith, resolveRequest } from './case.js';

/** The same request with its choices written out, as they are with these further settings. */
export function withFixedSetup(base: Request, overrides: readonly string[]): Request {
  const { params } = resolveRequest(base);
  const { problems, automatic } = resolveRequest(requestWith(base, overrides, params.directory));
  problems.throwIfErrors();
  if (!automatic) return base;
  const text = setupFileText(registryWith(base.plugins).table, automatic);
  return { ...base, source: sourceFromText(`${base.source.name}.autosetup`, text), overrides: [] };
}
