/** `ollinaxis params`. */
import { describeParameters } from '../params/describe.js';
import { bundlePlugins } from '../plugins/bundle.js';
import { registryWith } from '../plugins/load.js';

export async function paramsCommand(word: string | undefined, plugins: readonly string[] = []): Promise<void> {
  console.log(describeParameters(registryWith(await bundlePlugins(plugins)).table, word));
}
