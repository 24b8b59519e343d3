// How to repeat the run: its command line, or its steps in the DSL.
import { summary } from "./data.js";
import { byId, joined, say } from "./page.js";

/** A number as F# reads a float. */
const real = (value) => (/[.e]/.test(value) ? String(value) : `${value}.0`);

/** A word as a shell reads it. */
const quoted = (word) => (/^[\w./:=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function diffusionOptions() {
  const [kernel, ...parameters] = summary.kernel.split(" ");
  const kernelOptions = {
    flat: "Shape Kernel.Flat",
    "power-law": `Shape(Kernel.PowerLaw(${parameters.map(real).join(", ")}))`,
    custom: "Shape yourKernel",
  };
  return joined("; ", [
    summary.alpha !== null && `Simplified; Alpha ${real(summary.alpha)}`,
    summary.missing === "skip" && "SkipMissing",
    kernelOptions[kernel],
    summary.customDistance && "Distance yourDistance",
    `Cutoff ${real(summary.cutoff)}`,
    `Eigenpairs ${summary.eigenpairs}`,
    `Tolerance ${real(summary.tolerance)}`,
    `Seed ${summary.seed}`,
  ]);
}

function clusterOptions() {
  if (summary.method === "seba") return `Seba; Threshold ${real(summary.threshold)}`;
  return `Restarts ${summary.restarts}; ClusterSeed ${summary.clusterSeed}`;
}

/** For a run from a script, the steps that follow its trajectories. */
function pipeline() {
  const diffuse = `diffuseWith [ ${diffusionOptions()} ] ${real(summary.eps)}`;
  const cluster = `clusterWith [ ${clusterOptions()} ] ${summary.clusters}`;
  return ["trajectories", ...summary.steps, diffuse, cluster].join("\n|> ");
}

export function showProvenance() {
  say("command", summary.command ? summary.command.map(quoted).join(" ") : pipeline());
  const sentences = [
    `SpaceTimeDsl ${summary.version}.`,
    `Largest residual ${Math.max(...summary.residuals).toExponential(0)}.`,
    `SHA-256 of the trajectories: ${summary.inputHash}.`,
  ];
  say("provenance", sentences.join(" "));
  byId("seba").hidden = summary.method !== "seba";
}
