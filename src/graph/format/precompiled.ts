import type { ValidateFunction } from "ajv";

/** Validators by their schema's JSON. The command line's bundle has some here, from `scripts/start-up.js`. */
export const PRECOMPILED: readonly (readonly [string, ValidateFunction])[] = [];
