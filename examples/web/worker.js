// Runs the library off the main thread. Each request gets one reply, after any reports of progress.
"use strict";

let lastReport = 0;

const ready = createLibmss({
  onProgress(/** @type {string} */ phase, /** @type {number} */ fraction) {
    if (performance.now() - lastReport > 50) {
      lastReport = performance.now();
      postMessage({ progress: { phase, fraction } });
    }
  },
});

/** Calls a function of bridge.c, and throws the library's message if it fails.
 * @param {Libmss} library @param {string} name @param {...(string|number|boolean)} values */
function call(library, name, ...values) {
  if (!library.ccall(name, "boolean", values.map((value) => typeof value), values)) {
    throw new Error(library.ccall("page_error", "string", [], []));
  }
}

/** Moves all files out of a folder.
 * @param {Libmss} library @param {string} folder @returns {SavedFile[]} */
function takeFiles(library, folder) {
  const { FS } = library;
  return FS.readdir(folder).filter((name) => name !== "." && name !== "..").flatMap((name) => {
    const path = `${folder}/${name}`;
    if (FS.isDir(FS.stat(path).mode)) {
      return takeFiles(library, path);
    }
    const bytes = FS.readFile(path);
    FS.unlink(path);
    return [{ name, bytes }];
  });
}

/** @param {Libmss} library @param {Output} output */
function write(library, { format, name, density, file }) {
  call(library, "page_write", format, name, density, file);
  return takeFiles(library, ".");
}

/** @param {Libmss} library @param {Job} job @returns {Promise<Result>} */
async function fit(library, job) {
  const { name, density } = job;
  library.FS.writeFile(job.file, new Uint8Array(await job.data.arrayBuffer()));
  try {
    call(library, "page_fit", job.file, job.spheres, job.dice, job.kind, job.scale, job.isGrey);
  } finally {
    library.FS.unlink(job.file);
  }
  const [clump, report] = ["json", "report"].map((format) => JSON.parse(
    new TextDecoder().decode(write(library, { format, name, density, file: ".out" })[0].bytes)));
  call(library, "page_write_surface", ".out");
  const surface = new Float64Array(takeFiles(library, ".")[0].bytes.buffer);
  return { spheres: clump.spheres, report, surface };
}

onmessage = async ({ data: request }) => {
  try {
    const library = await ready;
    library.FS.chdir("/tmp");
    postMessage({
      result: request.job ? await fit(library, request.job) : write(library, request.output),
    });
  } catch (error) {
    postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
};
