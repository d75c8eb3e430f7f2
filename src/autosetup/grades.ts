/** The three grades of `autosetup`. They have the same extents, gauge and end time, and differ only in resolution. */

/** Each count of points is a multiple of this, and each spacing is divided by it. */
export const finenessOf = { draft: 4, standard: 6, fine: 9 } as const;

export type Grade = keyof typeof finenessOf;

export const gradeRatio = finenessOf.standard / finenessOf.draft;

/** A grade's resolution, over that of `standard`. */
export const resolutionOf = (grade: Grade): number => finenessOf[grade] / finenessOf.standard;
