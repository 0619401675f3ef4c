/** About a block, by the path that the flowgraph's author knows it by. */
export interface Remark {
  readonly block: string;
  readonly message: string;
}

/** Turns a primitive block's path into that of the block that the author wrote. */
export type NameOf = (path: string) => string;
