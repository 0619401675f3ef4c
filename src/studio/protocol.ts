// What the page and the server say to each other. Each call is a POST of JSON to `api/NAME`.
import type { Table } from "../graph/format/documents.js";

/** Paths are relative to the studio's folder. Those that start with this are in the package, and read-only. */
export const SHIPPED = "@hopflow/";

/** The script with the user's blocks, and the global in which it finds hopflow's modules. */
export const BLOCKS_SCRIPT = "blocks.js";
export const SHARED_MODULES = "hopflowModules";

/** Recordings travel in pieces of this size. */
export const PIECE_BYTES = 256 << 10;

/** Files' texts, by path. */
export type Texts = Table<string>;

/** A file as the server found it. */
export type FileRead =
  { readonly text: string; readonly note?: string } | { readonly problem: string; readonly hint?: string };

/** A flowgraph as it stands in the editor, and the point of it that is on show. */
export interface Subject {
  readonly file: string;
  /** Edited texts, which stand in for those on disk. */
  readonly drafts: Texts;
  readonly experiment?: string;
  /** A point's name. Without one, parameters are at their defaults. */
  readonly point?: string;
}

export interface FileWrite {
  readonly path: string;
  readonly text: string;
  /** What the file is thought to hold. Absent if it is thought not to exist. */
  readonly was?: string;
}

export interface Gallery {
  readonly folder: string;
  readonly own: Texts;
  readonly shipped: Texts;
}

export interface Api {
  gallery(request: object): Gallery;
  /** The path of the studio's folder. */
  folder(request: object): string;
  /** Of a recording that the subject names. */
  piece(request: { readonly subject: Subject; readonly path: string; readonly start: number }): {
    readonly size: number;
    readonly base64: string;
  };
  sha512(request: {
    readonly path: string;
    readonly start?: number;
    readonly bytes?: number;
  }): Promise<string>;
  /** The flowgraph, its composites and its baselines; and each of `wanted`, if the flowgraph names it. */
  read(request: Subject & { readonly wanted: readonly string[] }): Table<FileRead>;
  /** Writes nothing if any file is not as it `was`, and then gives those writes with what their files do hold. */
  save(request: { readonly writes: readonly FileWrite[] }): { readonly conflicts: readonly FileWrite[] };
}
