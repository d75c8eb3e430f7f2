/** Parsers of the flags that several commands have. */
import { InvalidArgumentError, Option } from 'commander';

export const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** `kind` completes "Give ...". */
export const numberThat =
  (isAllowed: (value: number) => boolean, kind: string) =>
  (text: string): number => {
    if (text.trim() !== '' && Number.isFinite(Number(text)) && isAllowed(Number(text))) return Number(text);
    throw new InvalidArgumentError(`Give ${kind}.`);
  };

export const finiteNumber = numberThat(() => true, 'a number');

export const wholeFrom =
  (least: number, most = Infinity) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most < Infinity ? ` from ${least} to ${most}` : `, ${least} or more`;
    throw new InvalidArgumentError(`Give a whole number${range}.`);
  };

export const backendOption = (): Option =>
  new Option('--backend <name>', 'how kernels are compiled').choices(['auto', 'wasm', 'native']).default('auto');

export const pluginOption = (): Option =>
  new Option('--plugin <file>', 'add the modules of your own .ts or .js file; may be repeated').argParser<
    string[] | undefined
  >(collect);
