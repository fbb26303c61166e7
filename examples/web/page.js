// Reads the form, has the engine do the work, and shows the result. Whatever comes from a file goes
// into the page as text, and never as markup.
"use strict";

/** @param {string} id @returns {any} */
const element = (id) => document.getElementById(id);

const FIT_FLAGS = [[], ["--refine"], ["--match-packing"]];

/** @type {File} */
let input;
/** @type {Job | null} The job whose result is shown. */
let shown = null;
/** @type {View | null} */
let view = null;

const engine = new Engine((phase, fraction) => {
  element("phase").textContent = phase[0].toUpperCase() + phase.slice(1) + "…";
  element("progress").value = fraction;
});

/** @returns {Promise<Job>} */
async function readForm() {
  const byCount = element("goal").value === "spheres";
  const gzipped = /\.gz$/i.test(input.name);
  const file = input.name.replace(/\.gz$/i, "");
  return {
    file,
    original: input.name,
    name: file.replace(/(.)\.[^.]*$/, "$1"),
    data: gzipped
      ? await new Response(input.stream().pipeThrough(new DecompressionStream("gzip"))).blob()
      : input,
    spheres: byCount ? element("spheres").valueAsNumber : 0,
    dice: byCount ? 0 : element("dice").valueAsNumber,
    kind: Number(element("form").elements.kind.value),
    scale: Number(element("scale").value),
    density: element("density").valueAsNumber,
    isGrey: element("grey").checked,
  };
}

/** @param {Job} job @returns {Output} */
function chosenOutput({ name, density }) {
  const choice = element("format").selectedOptions[0];
  return { format: choice.value, name, density, file: name + choice.dataset.ending };
}

/** @param {string} word */
function quoted(word) {
  const safe = word.startsWith("-") ? "./" + word : word;
  return /^[\w./-]+$/.test(safe) ? safe : `'${safe.replace(/'/g, "'\\''")}'`;
}

/** @param {Job} job */
function commandLine(job) {
  const { format, file } = chosenOutput(job);
  return [
    "mss-clump", quoted(job.original),
    ...(job.isGrey ? ["--threshold auto"] : []),
    job.spheres ? `-n ${job.spheres}` : `--dice ${job.dice}`,
    ...FIT_FLAGS[job.kind],
    ...(job.scale === 1 ? [] : [`--scale ${job.scale}`]),
    `--density ${job.density}`, `-f ${format}`, `-o ${quoted(file)}`,
  ].join(" ");
}

/** @param {string} id @param {HTMLElement[]} children */
function fill(id, children) {
  element(id).replaceChildren(...children);
}

/** @param {string} tag @param {...(string|HTMLElement)} content */
function make(tag, ...content) {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

/** @param {Result} result */
function showResult(result) {
  const { report } = result;
  const percent = (/** @type {number} */ share) => `${(100 * share).toFixed(1)}%`;
  const smallest = result.spheres.reduce((least, { r }) => Math.min(least, r), Infinity);
  fill("figures", [
    ["Spheres", String(report.spheres)],
    ["Dice coefficient", report.dice.toFixed(3)],
    ["Volume error", percent(report.fit.volume_error).replace("-", "−")],
    ["Contact error, RMS", percent(report.contact_error.grain_rms)],
    ["Smallest radius", smallest.toPrecision(3)],
    ["Mass of the grain", report.target.mass.toPrecision(3)],
  ].map(([label, value]) => make("div", make("dt", label), make("dd", value))));
  const bias = report.contact_error.grain_bias;
  const tooSmall = `These clumps touch ${percent(-bias)} of a diameter later than the grains, so ` +
    "a bed of them will be too dense. To simulate, match the packing.";
  fill("warnings", [...report.warnings, ...(bias < -0.02 ? [tooSmall] : [])]
    .map((text) => make("li", text)));
  if (view) {
    view.show(result);
  }
}

/** Runs one request, with the controls locked meanwhile.
 * @param {() => Promise<void>} work */
async function attempt(work) {
  element("error").textContent = "";
  element("phase").textContent = "Reading…";
  element("progress").value = 0;
  document.body.dataset.state = "working";
  element("controls").disabled = element("outputs").disabled = true;
  try {
    await work();
  } catch (error) {
    element("error").textContent = error instanceof Error ? error.message : String(error);
  }
  element("controls").disabled = false;
  element("outputs").disabled = !shown;
  document.body.dataset.state = shown ? "done" : "empty";
}

function run() {
  return attempt(async () => {
    shown = null;
    element("command").textContent = "";
    const job = await readForm();
    showResult(await engine.ask({ job }));
    shown = job;
    element("command").textContent = commandLine(job);
  });
}

/** @param {File | undefined} file */
function take(file) {
  if (file && document.body.dataset.state !== "working") {
    input = file;
    element("file-name").textContent = file.name;
    element("form").requestSubmit();
  }
}

function takeSample() {
  element("grey").checked = false;
  element("scale").value = "0.001";
  take(new File([Uint8Array.from(atob(SAMPLE), (letter) => letter.charCodeAt(0))], "grain.stl"));
}

/** @param {Job} job */
async function download(job) {
  for (const { name, bytes } of await engine.ask({ output: chosenOutput(job) })) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([bytes]));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }
}

/** @param {string} id @param {string} kind @param {(event: any) => unknown} handler */
function on(id, kind, handler) {
  element(id).addEventListener(kind, handler);
}

on("form", "submit", (event) => { event.preventDefault(); run(); });
on("file", "change", (event) => { take(event.target.files[0]); event.target.value = ""; });
on("sample", "click", takeSample);
on("cancel", "click", () => engine.cancel());
on("goal", "change", ({ target }) => {
  for (const id of ["spheres", "dice"]) {
    element(id).hidden = element(id).disabled = target.value !== id;
  }
});
on("format", "change", () => { element("command").textContent = shown && commandLine(shown); });
on("download", "click", () => attempt(async () => { await (shown && download(shown)); }));
on("copy", "click", () => {
  return navigator.clipboard.writeText(element("command").textContent);
});
on("show-target", "change", ({ target }) => view && view.showTarget(target.checked));
on("page", "dragover", (event) => event.preventDefault());
on("page", "drop", (event) => { event.preventDefault(); take(event.dataTransfer.files[0]); });

try {
  view = new View(element("canvas"));
} catch {
  element("hint").textContent = "This browser has no WebGL, so there is no picture.";
}
takeSample();
