// The time explorer: a year of dispatch that zooms to a day. artifacts/timeline.py packs its data.

const MISSING_LEVEL = -32768;
const SPANS_IN_DAYS = { Month: 30, Week: 7, Day: 1 };
const NEARLY_A_YEAR = 330;
const FEWEST_STEPS = 4;
const MOST_BARS = 750;
const PANEL_HEIGHTS = [230, 105];
// For an explorer that is not in view, which is drawn for print.
const PRINT_WIDTH = 760;
const LEAST_DRAG_PIXELS = 6;

/** A trace's values: whole multiples of a power of ten, with all low bytes before all high ones. */
async function valuesOf({ data, exponent }) {
  const bytes = new Uint8Array(await unpacked(data, "deflate").arrayBuffer());
  const count = bytes.length / 2;
  const levels = Int16Array.from({ length: count }, (_, at) => bytes[at] | (bytes[count + at] << 8));
  const scaled = (level) => (exponent < 0 ? level / 10 ** -exponent : level * 10 ** exponent);
  return Float64Array.from(levels, (level) => (level === MISSING_LEVEL ? NaN : scaled(level)));
}

class Timeline {
  static async start(root) {
    const data = JSON.parse(root.querySelector("script").textContent);
    await Promise.all(data.panels.flatMap(({ title, unit, traces }) => traces.map(async (trace) => {
      Object.assign(trace, { unit, label: `${title}: ${trace.name}`, values: await valuesOf(trace) });
    })));
    new Timeline(root, data);
    root.dataset.ready = "";
  }

  constructor(root, data) {
    this.part = partsOf(root);
    this.name = root.dataset.name;
    this.panels = data.panels;
    this.traces = data.panels.flatMap((panel) => panel.traces);
    this.calendar = new Calendar(data);
    this.addControls();
    this.listenToPointer();
    this.listenToKeys();
    this.show(0, this.calendar.length);
    new ResizeObserver(() => {
      if (this.widthNow() !== this.width) requestAnimationFrame(() => this.draw());
    }).observe(root);
  }

  widthNow() { return this.part("plots").clientWidth || PRINT_WIDTH; }

  addControls() {
    const { steps, length, days, isUnbroken } = this.calendar;
    const shorter = Object.entries(SPANS_IN_DAYS).filter(([, count]) => count < days.length);
    this.part("gaps").hidden = isUnbroken;
    const named = ([name, count]) => [isUnbroken || count === 1 || days.length > NEARLY_A_YEAR ? name : `${count} days`, count];
    this.spans = [[days.length > NEARLY_A_YEAR ? "Year" : "All", days.length], ...shorter.map(named)].map(([name, count]) => {
      const onclick = () => this.show(this.calendar.dayOf(this.first) * steps, count * steps);
      return [element("button", { type: "button", onclick }, name), count * steps];
    });
    this.part("spans").append(...this.spans.map(([button]) => button));
    this.part("earlier").onclick = () => this.move(-1);
    this.part("later").onclick = () => this.move(1);
    this.part("position").oninput = (event) => this.show(event.target.valueAsNumber, this.end - this.first);
    this.part("export").onclick = () => this.export();
    this.part("of-days").hidden = length === steps;
    this.part("mapped").append(...this.traces.map((trace, at) => new Option(trace.label, at)));
    this.part("mapped").onchange = () => this.draw();
    this.part("heat-map").onclick = (event) => {
      if (event.target.closest("svg")) this.show(this.calendar.dayOf(this.stepAt(event, 0, length)) * steps, steps);
    };
  }

  /** The step under the pointer, in a plot of the steps from `first` up to `end`. */
  stepAt(event, first = this.first, end = this.end) {
    const pixel = event.clientX - this.part("plots").getBoundingClientRect().left - MARGIN.left;
    const step = first + pixel / (this.width - MARGIN.left - MARGIN.right) * (end - first);
    return Math.min(Math.max(Math.floor(step), first), end - 1);
  }

  listenToPointer() {
    const plots = this.part("plots");
    let pressed = null;
    const dragged = (event) => {
      if (!pressed || Math.abs(event.clientX - pressed.clientX) < LEAST_DRAG_PIXELS) return null;
      const [from, to] = [this.stepAt(pressed), this.stepAt(event)].sort((a, b) => a - b);
      return [from, to + 1];
    };
    plots.onpointerdown = (event) => {
      pressed = event;
      plots.setPointerCapture(event.pointerId);
    };
    plots.onpointermove = (event) => {
      const stretch = dragged(event);
      if (stretch) this.drawn.forEach((panel) => panel.point(...stretch));
      else this.read(this.edges.findLastIndex((edge) => edge <= this.stepAt(event)));
    };
    plots.onpointerup = (event) => {
      const stretch = dragged(event);
      pressed = null;
      if (stretch) this.zoomTo(...stretch);
    };
    plots.onpointercancel = () => { pressed = null; };
    plots.onpointerleave = () => this.read(null);
  }

  listenToKeys() {
    const zoom = (factor) => {
      const [middle, half] = [(this.first + this.end) / 2, factor * (this.end - this.first) / 2];
      this.zoomTo(Math.round(middle - half), Math.round(middle + half));
    };
    const actions = {
      ArrowLeft: () => this.move(-1),
      ArrowRight: () => this.move(1),
      "+": () => zoom(0.5),
      "=": () => zoom(0.5),
      "-": () => zoom(2),
      Home: () => this.show(0, this.calendar.length),
    };
    this.part("plots").onkeydown = (event) => {
      if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      actions[event.key]();
    };
  }

  move(spans) { this.show(this.first + spans * (this.end - this.first), this.end - this.first); }

  /** A stretch of more than a day is rounded to whole days. */
  zoomTo(first, end) {
    const unit = end - first > this.calendar.steps ? this.calendar.steps : 1;
    this.show(Math.round(first / unit) * unit, Math.round((end - first) / unit) * unit);
  }

  show(first, count) {
    const { length, steps } = this.calendar;
    count = Math.min(Math.max(count, FEWEST_STEPS), length);
    this.first = Math.min(Math.max(first, 0), length - count);
    this.end = this.first + count;
    const slider = { max: length - count, step: count % steps ? 1 : steps, value: this.first, disabled: count === length };
    Object.assign(this.part("position"), slider, { ariaValueText: this.calendar.span(this.first, this.end) });
    for (const [button, its] of this.spans) button.ariaPressed = its === count;
    this.draw();
  }

  /** The steps that are averaged into one bar: whole days where that leaves enough bars. */
  stepsABar() {
    const { steps } = this.calendar;
    const least = Math.ceil((this.end - this.first) / MOST_BARS);
    if (least > steps / 4) return steps * Math.ceil(least / steps);
    let count = least;
    while (steps % count && !this.calendar.inSeconds) count++;
    return count;
  }

  draw() {
    this.width = this.widthNow();
    this.edges = [];
    const every = this.stepsABar();
    for (let edge = this.first; edge < this.end; edge += every) this.edges.push(edge);
    this.edges.push(this.end);
    this.drawn = this.panels.map((panel, at) => (
      drawPanel(panel, this.calendar, this.edges, this.width, PANEL_HEIGHTS[Math.min(at, 1)])
    ));
    this.part("plots").replaceChildren(...this.drawn.flatMap((panel) => panel.parts));
    this.read(null);
    if (this.part("of-days").hidden) return;
    const trace = this.traces[this.part("mapped").value];
    this.part("heat-map").replaceChildren(...drawHeatMap(trace, this.calendar, this.first, this.end, this.width));
  }

  /** Shows the values of one bar, or with null what the plots span. */
  read(bar) {
    const { calendar } = this;
    const [from, to] = bar === null ? [this.first, this.end] : this.edges.slice(bar, bar + 2);
    const clock = calendar.inSeconds ? "" : ` (${calendar.clock})`;
    const means = bar === null ? `, averaged over ${calendar.duration(this.stepsABar())}` : "";
    this.part("span").textContent = calendar.span(from, to) + clock + means;
    for (const panel of this.drawn) {
      panel.point(from, bar === null ? from : to);
      panel.read(bar);
    }
  }

  export() {
    const { calendar, traces } = this;
    const rows = [["day", `time (${calendar.clock})`, ...traces.map(({ label, unit }) => `${label} (${unit})`)]];
    for (let step = this.first; step < this.end; step++) {
      const when = [calendar.days[calendar.dayOf(step)], calendar.time(step % calendar.steps)];
      rows.push([...when, ...traces.map(({ values }) => values[step])]);
    }
    downloadCsv(`${this.name}-dispatch.csv`, rows);
  }
}
