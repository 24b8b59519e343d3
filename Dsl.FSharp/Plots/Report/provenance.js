// How to repeat the run: its command line, or its steps in the DSL.
import { data, summary } from "./data.js";
import { showCommand } from "./frame.js";
import { byId, joined } from "./page.js";

/** A number as F# reads a float. */
const real = (value) => (/[.e]/.test(value) ? String(value) : `${value}.0`);

function diffusionOptions() {
  const [kernel, ...parameters] = summary.kernel.split(" ");
  const kernelOptions = {
    flat: "WithKernel Kernel.Flat",
    "power-law": `WithKernel(Kernel.PowerLaw(${parameters.map(real).join(", ")}))`,
    custom: "WithKernel yourKernel",
  };
  return joined("; ", [
    summary.alpha !== null && `Simplified; Alpha ${real(summary.alpha)}`,
    summary.missing === "skip" && "SkipMissing",
    kernelOptions[kernel],
    summary.customDistance && "Distance yourDistance",
    summary.boundary === "absorbing" && "AbsorbingBoundary",
    summary.neighbours && `Neighbours ${summary.neighbours}`,
    `Cutoff ${real(summary.cutoff)}`,
    `Eigenpairs ${summary.eigenpairs}`,
    `Tolerance ${real(summary.tolerance)}`,
    `Seed ${summary.seed}`,
  ]);
}

/** The settings that the options above spell, or that follow from them. */
const spelled = [
  "alpha",
  "missing",
  "kernel",
  "customDistance",
  "boundary",
  "neighbours",
  "neighbourDistance",
  "cutoff",
];

/** Any other setting of the operator is named in a comment, so that none is lost. */
function otherSettings() {
  const isSpelled = (name) =>
    name === "operator" ? ["forward-backward", "simplified"].includes(summary.operator) : spelled.includes(name);
  const others = data.operatorSettings.filter((name) => !isSpelled(name) && (summary[name] ?? null) !== null);
  return others.map((name) => ` (* and ${name} ${summary[name]} *)`).join("");
}

function clusterOptions() {
  if (summary.method === "seba") return `Seba; Threshold ${real(summary.threshold)}`;
  return `Restarts ${summary.restarts}; ClusterSeed ${summary.clusterSeed}`;
}

export function showProvenance() {
  const diffuse = `diffuseWith [ ${diffusionOptions()} ] ${real(summary.eps)}${otherSettings()}`;
  const cluster = `clusterWith [ ${clusterOptions()} ] ${summary.clusters}`;
  showCommand([diffuse, cluster], `Largest residual ${Math.max(...summary.residuals).toExponential(0)}.`);
  byId("seba").hidden = summary.method !== "seba";
}
