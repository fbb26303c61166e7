// The page's side of the worker.
"use strict";

/* exported Engine */
class Engine {
  /** @param {(phase: string, fraction: number) => void} onProgress */
  constructor(onProgress) {
    this.onProgress = onProgress;
    // A page that was opened as a file may start a worker only from its own text.
    this.source = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
    /** @type {Worker | null} */
    this.worker = null;
    /** @type {((reason: Error) => void) | null} */
    this.abandon = null;
  }

  /** @param {{job: Job} | {output: Output}} request @returns {Promise<any>} */
  ask(request) {
    const worker = this.worker = this.worker || new Worker(this.source);
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      worker.onerror = (event) => reject(new Error(event.message));
      worker.onmessage = ({ data }) => {
        if (data.progress) {
          this.onProgress(data.progress.phase, data.progress.fraction);
        } else if ("error" in data) {
          reject(new Error(data.error));
        } else {
          resolve(data.result);
        }
      };
      worker.postMessage(request);
    });
  }

  cancel() {
    if (this.worker && this.abandon) {
      this.worker.terminate();
      this.worker = null;
      this.abandon(new Error("Cancelled."));
    }
  }
}
