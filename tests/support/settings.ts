/** Parameters as tests write them. */
export type Settings = Record<string, string | number | boolean>;

export const parameterText = (settings: Settings) =>
  Object.entries(settings)
    .map(([name, value]) => `${name} = ${value}\n`)
    .join('');
