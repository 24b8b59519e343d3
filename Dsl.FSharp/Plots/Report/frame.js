// What every report begins and ends with: its heading and warnings, and how to repeat it.
import { data, summary } from "./data.js";
import { byId, element, joined, rounded, say, whole } from "./page.js";

const mostInputsNamed = 3;

function inputNames() {
  const fileName = (path) => path.split(/[\\/]/).filter(Boolean).pop();
  const names = summary.input.slice(0, mostInputsNamed).map(fileName);
  if (summary.input.length > mostInputsNamed) names.push("…");
  return names.join(", ");
}

export function showHeading(subject, ownFacts) {
  const title = joined(" in ", [subject, inputNames()]);
  document.title = title;
  say("title", title);
  const facts = [
    `${whole(data.total)} trajectories`,
    `${whole(data.totalTimes)} times`,
    summary.missingShare > 0 && `${rounded(100 * summary.missingShare, 2)}% missing`,
    ...ownFacts,
  ];
  say("facts", joined(" · ", facts));
  byId("warnings").append(...summary.warnings.map((warning) => element("li", {}, warning)));
}

/** A word as a shell reads it. */
const quoted = (word) => (/^[\w./:=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The command line; for a result from a script, the steps that follow its trajectories. */
export function showCommand(lastSteps, ownSentence) {
  const pipeline = ["trajectories", ...summary.steps, ...lastSteps].join("\n|> ");
  say("command", summary.command ? summary.command.map(quoted).join(" ") : pipeline);
  const hash = `SHA-256 of the trajectories: ${summary.inputHash}.`;
  say("provenance", joined(" ", [`SpaceTimeDsl ${summary.version}.`, ownSentence, hash]));
}
