// How to repeat the run: its command line, or its steps in the DSL.
import { summary } from "./data.js";
import { showCommand } from "./frame.js";
import { byId, joined } from "./page.js";

/** A number as F# reads a float. */
const real = (value) => (/[.e]/.test(value) ? String(value) : `${value}.0`);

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

export function showProvenance() {
  const diffuse = `diffuseWith [ ${diffusionOptions()} ] ${real(summary.eps)}`;
  const cluster = `clusterWith [ ${clusterOptions()} ] ${summary.clusters}`;
  showCommand([diffuse, cluster], `Largest residual ${Math.max(...summary.residuals).toExponential(0)}.`);
  byId("seba").hidden = summary.method !== "seba";
}
