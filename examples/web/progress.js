// Gives bridge.c its one function in JavaScript. Emscripten reads this file when it links.
mergeInto(LibraryManager.library, {
  page_progress: function (/** @type {number} */ phase, /** @type {number} */ fraction) {
    Module.onProgress(UTF8ToString(phase), fraction);
  },
});
