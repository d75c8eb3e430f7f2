/** The names that later versions of OllinAxis-BiB give to parameters, in lower case. Records keep the earlier name. */
export const laterNames = { complex_l: 'boson_L' } as const;

/** A word in lower case, or the parameter that it is the later name of, also in lower case. */
export function earlierName(word: string): string {
  const lowerCase = word.toLowerCase();
  return (
    Object.entries(laterNames)
      .find(([later]) => later === lowerCase)?.[1]
      .toLowerCase() ?? lowerCase
  );
}
