// Three axes on a canvas, as a box that turns.
import { extent, middle, rounded, stroke } from "./page.js";

const uprightAxis = 2;

/** Bit i of a corner's number says whether it is at the high end of axis i. */
const cornerNumbers = [0, 1, 2, 3, 4, 5, 6, 7];

/** The range of an axis's data, or of the axis if it has none, to about a fiftieth of it. */
function rangeText(axis) {
  const { low, high } = axis.values ?? axis;
  const step = 10 ** Math.floor(Math.log10((high - low) / 5));
  return [low, high].map((value) => rounded(step * Math.round(value / step), 10)).join(" to ");
}

/** The four edges of the box that run along an axis, each as its two ends on the canvas. */
function edgesAlong(axes, index, place) {
  const bit = 1 << index;
  const corner = (number) => place(...axes.map((axis, i) => (number & (1 << i) ? axis.high : axis.low)));
  const starts = cornerNumbers.filter((number) => !(number & bit));
  return starts.map((start) => [corner(start), corner(start | bit)]);
}

/** The label goes beside the lowest edge, or for the upright axis the leftmost. */
function labelAxis(context, axis, isUpright, edges, room) {
  const middles = edges.map(([from, to]) => [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]);
  if (isUpright) {
    const [x, y] = middles.sort((p, q) => p[0] - q[0])[0];
    context.fillText(axis.name, x - 42, y - 8);
    context.fillText(rangeText(axis), x - 42, y + 8);
  } else {
    const [x, y] = middles.sort((p, q) => q[1] - p[1])[0];
    const outward = 26 * Math.sign(x - room / 2);
    context.fillText(axis.name, x + outward, y + 16);
    context.fillText(rangeText(axis), x + outward, y + 31);
  }
}

/** A view of three axes, from the angles that `eye` holds at the time of drawing. */
export function spaceView(axes, eye) {
  return (room, tallest) => {
    const height = Math.min(room, tallest);
    // A cube's diagonal is √3 sides long, and the labels need a little more.
    const scale = height / 1.85 / Math.max(...axes.map(extent));
    const [centreX, centreY, centreZ] = axes.map(middle);
    const sinTurn = Math.sin(eye.turn);
    const cosTurn = Math.cos(eye.turn);
    const sinTilt = Math.sin(eye.tilt);
    const cosTilt = Math.cos(eye.tilt);

    function place(x, y, z) {
      const forward = cosTurn * (x - centreX) + sinTurn * (y - centreY);
      const across = cosTurn * (y - centreY) - sinTurn * (x - centreX);
      const up = cosTilt * (z - centreZ) - sinTilt * forward;
      const nearness = cosTilt * forward + sinTilt * (z - centreZ);
      return [room / 2 + scale * across, height / 2 - scale * up, nearness];
    }

    function decorate(context) {
      axes.forEach((axis, index) => {
        const edges = edgesAlong(axes, index, place);
        for (const edge of edges) stroke(context, edge, "#999");
        labelAxis(context, axis, index === uprightAxis, edges, room);
      });
    }

    return { height, scale, area: (height * height) / 5, place, decorate, hasDepth: true };
  };
}
