/** x^(1/degree), or its reciprocal, on numbers with `frac` fraction bits. */
export interface Root {
  degree: number;
  reciprocal: boolean;
  frac: number;
}

export type RootKind = Omit<Root, "frac">;

export const SQUARE_ROOT: RootKind = { degree: 2, reciprocal: false };
