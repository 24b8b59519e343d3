// The report of found sets: fills in its words and its table, and starts its picture.
import { data, summary } from "./data.js";
import { startFoundViewer } from "./found-viewer.js";
import { showCommand, showHeading } from "./frame.js";
import { byId, say, whole } from "./page.js";
import { addCard } from "./set-card.js";
import { showTable } from "./set-table.js";

showHeading(data.subject, [`${whole(summary.unassigned)} in the background`]);
if (summary.absence) {
  say("absence", summary.absence.explanation);
  byId("none").hidden = false;
  byId("some").hidden = true;
  byId("warnings").before(byId("none"));
} else {
  showTable();
  addCard();
}
showCommand(["findSets"], "");
byId("addition").hidden = false;
startFoundViewer();
