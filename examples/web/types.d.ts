// The types that the page's scripts share, and what the build and the libraries give them.

interface Job {
  data: Blob;
  /** The file's name as it was given, without any ".gz", and without its extension. */
  original: string;
  file: string;
  name: string;
  spheres: number;
  dice: number;
  kind: number;
  scale: number;
  density: number;
  isGrey: boolean;
}

interface Output {
  format: string;
  name: string;
  density: number;
  file: string;
}

interface SavedFile {
  name: string;
  bytes: Uint8Array;
}

interface Result {
  spheres: { x: number; y: number; z: number; r: number }[];
  surface: Float64Array;
  report: {
    spheres: number;
    dice: number;
    warnings: string[];
    fit: { volume_error: number };
    contact_error: { grain_bias: number; grain_rms: number };
    target: { mass: number; centroid: number[]; bounding_radius: number };
  };
}

interface Libmss {
  ccall(name: string, result: string, types: string[], values: unknown[]): any;
  FS: {
    chdir(path: string): void;
    readdir(path: string): string[];
    stat(path: string): { mode: number };
    isDir(mode: number): boolean;
    readFile(path: string): Uint8Array;
    writeFile(path: string, data: Uint8Array): void;
    unlink(path: string): void;
  };
}

declare function createLibmss(settings: object): Promise<Libmss>;
declare const WORKER_SOURCE: string, SAMPLE: string;
declare const THREE: any, DecompressionStream: any;
declare const Module: any, LibraryManager: any, mergeInto: any, UTF8ToString: any;
