// The plots of the time explorer: a panel of series over time, and a heat map of hour by day.

const MARGIN = { left: 52, right: 14, top: 6, bottom: 20 };
const HEAT_COLOURS = [[253, 250, 225], [161, 218, 180], [65, 182, 196], [44, 127, 184], [24, 36, 110]];
const HEAT_MAP_HEIGHT = 170;
// The share of a heat map's values that lie beyond each end of its colours, so that spikes do not wash it out.
const HEAT_TAIL = 0.005;

/** The least and the greatest of the known values in some arrays. */
function extent(arrays) {
  let [low, high] = [Infinity, -Infinity];
  for (const values of arrays) {
    for (const value of values) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : [0, 1];
}

/** Between each two edges, the mean of a trace's known values, or the peak if that is its style. */
function barsBetween({ values, style }, edges) {
  return edges.slice(1).map((end, at) => {
    const known = values.subarray(edges[at], end).filter((value) => !Number.isNaN(value));
    if (known.length && style === "highest") return Math.max(...known);
    if (known.length && style === "lowest") return Math.min(...known);
    return known.reduce((sum, value) => sum + value, 0) / known.length;
  });
}

/** An SVG with grid lines, in which `x` and `y` turn steps and values into pixels. */
function frame({ width, height, first, end, low, high, timeTicks, valueTicks, label }) {
  const x = (step) => MARGIN.left + (step - first) / (end - first) * (width - MARGIN.left - MARGIN.right);
  const y = (value) => MARGIN.top + (high - value) / (high - low) * (height - MARGIN.top - MARGIN.bottom);
  const svg = shape("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
  for (const [value, words] of valueTicks) {
    svg.append(
      shape("path", { class: "grid", d: `M${x(first) - 4} ${y(value)}H${x(end)}` }),
      shape("text", { x: x(first) - 6, y: y(value) + 4, "text-anchor": "end" }, words),
    );
  }
  for (const [step, words] of timeTicks) {
    svg.append(
      shape("path", { class: "grid", d: `M${x(step)} ${MARGIN.top}V${height - MARGIN.bottom + 4}` }),
      shape("text", { x: x(step), y: height - 4, "text-anchor": "middle" }, words),
    );
  }
  return { svg, x, y };
}

/** Each trace with its `bars` between the edges. A stacked one lies from `base` to `top`. */
function stacked(traces, edges) {
  const zeros = edges.slice(1).fill(0);
  const piles = { above: zeros, below: zeros };
  return traces.map((trace) => {
    const bars = barsBetween(trace, edges);
    if (!(trace.style in piles)) return { ...trace, bars, top: bars };
    const [base, sign] = [piles[trace.style], trace.style === "above" ? 1 : -1];
    piles[trace.style] = base.map((level, at) => level + sign * (bars[at] || 0));
    return { ...trace, bars, base, top: piles[trace.style] };
  });
}

/** One panel between some edges. `point(from, to)` marks a stretch, and `read(at)` shows its values. */
function drawPanel(panel, calendar, edges, width, height) {
  const [first, end] = [edges[0], edges.at(-1)];
  const layers = stacked(panel.traces, edges);
  let [low, high] = extent(layers.map((layer) => layer.top));
  // An axis starts at zero, unless that would flatten a voltage or a temperature.
  if (layers.some((layer) => layer.base) || low < high / 2 || low === high) low = Math.min(low, 0);
  high = high > low ? high + (high - low) / 25 : low + 1;
  const title = `${panel.title}, ${panel.unit}`;
  const { svg, x, y } = frame({
    width, height, first, end, low, high, label: title,
    timeTicks: calendar.ticks(first, end, width),
    valueTicks: roundTicks(low, high, height / 35).map((value) => [value, shown(value)]),
  });
  const pixels = edges.map((edge) => x(edge).toFixed(1));
  const forth = (levels) => levels.map((level, at) => {
    if (Number.isNaN(level)) return "";
    const start = at && !Number.isNaN(levels[at - 1]) ? "V" : `M${pixels[at]} `;
    return `${start}${y(level).toFixed(1)}H${pixels[at + 1]}`;
  }).join("");
  const back = (levels) => levels.map((level, at) => `V${y(level).toFixed(1)}H${pixels[at]}`).reverse().join("");
  for (const { base, top, colour } of layers) {
    svg.append(base ? shape("path", { d: `${forth(top)}${back(base)}Z`, fill: colour })
      : shape("path", { d: forth(top), fill: "none", stroke: colour, "stroke-width": 1.3 }));
  }
  const pointer = shape("rect", { class: "pointer", y: MARGIN.top, height: height - MARGIN.top - MARGIN.bottom });
  svg.append(pointer);

  const outputs = layers.map(() => element("output", { ariaLive: "off" }));
  const entries = layers.map(({ name, colour, base }, at) => element(
    "span", {}, element("i", { className: base ? "area" : "line", style: `background: ${colour}` }), name, outputs[at],
  ));
  return {
    parts: [element("div", { className: "legend" }, element("strong", {}, title), ...entries), svg],
    point(from, to) {
      pointer.setAttribute("x", x(from));
      pointer.setAttribute("width", to > from ? Math.max(x(to) - x(from), 1) : 0);
    },
    read(at) {
      layers.forEach(({ bars, exponent }, place) => {
        outputs[place].value = at === null ? "" : shown(Number(bars[at].toFixed(Math.max(-exponent, 0))));
      });
    },
  };
}

/** A picture with a pixel for each step of each day, and the values at the ends of its colours. */
function heatImage(values, { days, steps }) {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  const tail = Math.floor(HEAT_TAIL * sorted.length);
  let [low, high] = [sorted[tail], sorted.at(-1 - tail)];
  if (low === high) [low, high] = [sorted[0], sorted.at(-1)];
  const image = new ImageData(days.length, steps);
  values.forEach((value, step) => {
    if (Number.isNaN(value)) return;
    const place = Math.min(Math.max((value - low) / (high - low || 1), 0), 1) * (HEAT_COLOURS.length - 1);
    const [from, to] = [HEAT_COLOURS[Math.floor(place)], HEAT_COLOURS[Math.ceil(place)]];
    const colour = from.map((part, at) => part + (to[at] - part) * (place % 1));
    image.data.set([...colour, 255], 4 * ((step % steps) * days.length + Math.floor(step / steps)));
  });
  const canvas = element("canvas", { width: days.length, height: steps });
  canvas.getContext("2d").putImageData(image, 0, 0);
  const ends = [`${low > sorted[0] ? "≤ " : ""}${shown(low)}`, `${high < sorted.at(-1) ? "≥ " : ""}${shown(high)}`];
  return { href: canvas.toDataURL(), ends };
}

/** The heat map of a trace, with a box around the days from step `first` up to `end`. */
function drawHeatMap(trace, calendar, first, end, width) {
  trace.heat ??= heatImage(trace.values, calendar);
  const { steps, length } = calendar;
  const { svg, x, y } = frame({
    width, height: HEAT_MAP_HEIGHT, first: 0, end: length, low: steps, high: 0,
    label: `${trace.label}, by hour and day`,
    timeTicks: calendar.dayTicks([...calendar.days.keys()], Math.floor(width / PIXELS_A_TICK)),
    valueTicks: [0, 1, 2, 3, 4].map((quarter) => [quarter * steps / 4, calendar.time(quarter * steps / 4)]),
  });
  const box = (from, to) => ({ x: x(from), y: y(0), width: x(to) - x(from), height: y(steps) - y(0) });
  svg.append(shape("image", { ...box(0, length), href: trace.heat.href, preserveAspectRatio: "none" }));
  if (end - first < length) {
    const [from, to] = [calendar.dayOf(first) * steps, (calendar.dayOf(end - 1) + 1) * steps];
    svg.append(shape("rect", { ...box(from, to), class: "window" }));
  }
  const colours = HEAT_COLOURS.map((colour) => `rgb(${colour})`);
  const scale = element("i", { className: "scale", style: `background: linear-gradient(to right, ${colours})` });
  const [low, high] = trace.heat.ends;
  return [svg, element("div", { className: "legend" }, element("span", {}, low, scale, `${high} ${trace.unit}`))];
}
