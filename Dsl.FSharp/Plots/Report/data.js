// The result that is embedded in the page, unpacked.

export const data = JSON.parse(document.getElementById("data").textContent);
export const summary = data.summary;
export const count = data.ids.length;

const missingCode = 65535;
const highestCode = 65534;

/** Values from their sixteen-bit shares of a range. */
export function unpack({ low, high, codes }) {
  const bytes = atob(codes);
  const values = new Float64Array(bytes.length / 2);
  for (let i = 0; i < values.length; i++) {
    const code = bytes.charCodeAt(2 * i) + 256 * bytes.charCodeAt(2 * i + 1);
    values[i] = code === missingCode ? NaN : low + (code / highestCode) * (high - low);
  }
  return values;
}

export const setColour = (set) => data.setColours[set + 1];

export const setName = (set) => (set < 0 ? "no set" : `set ${set}`);

export const xiName = (number) => `Ξ${String(number).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[digit])}`;

/** The steps are in longitude and latitude by turns, in thousandths of a degree. */
function coastOf(steps) {
  const points = [];
  let longitude = 0;
  let latitude = 0;
  for (let i = 0; i < steps.length; i += 2) {
    longitude += steps[i] / 1000;
    latitude += steps[i + 1] / 1000;
    points.push([longitude, latitude]);
  }
  return points;
}

/** The coasts that a map shows, as lists of [longitude, latitude]. */
export const coasts = data.coasts?.map(coastOf) ?? [];
