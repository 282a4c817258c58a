// The Pareto explorer. A user's words reach the page only as textContent or through asText.
const startExplorer = (() => {
  const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];
  const FADED = "#d9dde1", INK = "#1d2329", RANKED = 6;
  const SYMBOLS = { other: "circle", specialist: "triangle-up", "all-rounder": "diamond" };
  const CONFIG = { displayModeBar: false, responsive: true, doubleClick: false };

  // Plotly reads tags in its labels.
  const asText = (text) => String(text).replace(/[&<>%]/g, (c) => `&#${c.charCodeAt(0)};`);
  const layout = (height, more) => ({
    height, font: { family: "system-ui, sans-serif", size: 12, color: INK },
    margin: { l: 60, r: 10, t: 10, b: 45 }, hovermode: "closest", showlegend: false, ...more,
  });
  const axis = (label, more) => ({
    title: { text: asText(label) }, automargin: true, fixedrange: true, zeroline: false, ...more,
  });

  class Explorer {
    constructor(root) {
      // Found before anything is drawn, since Plotly's elements use some of the same classes.
      this.part = partsOf(root);
      this.name = root.dataset.name;
      this.data = JSON.parse(root.querySelector("script").textContent);
      this.columns = new Map(this.data.columns.map((column) => [column.name, column]));
      this.axes = this.data.axes.map((name) => this.columns.get(name));
      for (const column of this.axes) {
        const known = column.values.filter((value) => value !== null);
        [column.low, column.high] = [Math.min(...known), Math.max(...known)];
      }
      this.rows = this.data.names.map((_, row) => row);
      this.groups = [...new Set(this.data.groups)];
      this.groups.sort((a, b) => (b === this.data.first_group) - (a === this.data.first_group));
      this.limits = new Map();
      this.clicked = null;
      // The design that is shown until the reader weighs the objectives, or selects others.
      this.opening = this.data.recommended;
      this.addControls();
      this.update().then(() => {
        this.listen();
        root.dataset.ready = "";
      });
    }

    addControls() {
      const fill = (name, options, value) => {
        this.part(name).append(...options.map(([key, label]) => new Option(label, key)));
        if (options.some(([key]) => key === value)) this.part(name).value = value;
      };
      const [first, second] = this.data.objectives.map(([name]) => name);
      const choices = this.axes.map((column) => [column.name, column.label]);
      fill("x", choices, second ?? this.axes[0].name);
      fill("y", choices, first);
      fill("group", [["", "all"], ...this.groups.map((name) => [name, name])], this.data.first_group);
      fill("measure", (this.data.scenarios?.measures ?? []).map(([, label], at) => [at, label]));
      this.part("of-groups").hidden = this.groups.length < 2;
      this.part("of-scenarios").hidden = !this.data.scenarios;
      for (const name of ["x", "y", "group", "role", "measure"]) this.part(name).onchange = () => this.update();

      this.weights = this.data.objectives.map(([name, sign]) => {
        const slider = element("input", { type: "range", min: 0, max: 100, value: 50 });
        slider.oninput = () => { this.clicked = this.opening = null; this.update(); };
        const words = `${sign > 0 ? "Less" : "More"}: ${this.columns.get(name).label}`;
        this.part("weights").append(element("label", {}, element("span", {}, words), slider));
        return slider;
      });
      for (const column of this.axes) {
        column.boxes = ["from", "to"].map((end) => element("input", {
          type: "number", step: "any", placeholder: end, ariaLabel: `${column.label}, ${end}`,
          onchange: () => {
            const [low, high] = column.boxes.map((box) => box.valueAsNumber);
            this.limits.set(column, [isNaN(low) ? -Infinity : low, isNaN(high) ? Infinity : high]);
            this.update();
          },
        }));
        this.part("limits").append(element("div", {}, element("span", {}, column.label), ...column.boxes));
      }
      this.part("clear").onclick = () => {
        this.limits.clear();
        this.part("role").value = "";
        this.update();
      };
      this.part("export").onclick = () => this.export();
    }

    listen() {
      const brush = (limitsOf) => (event) => {
        if (!event?.range) return;
        for (const [column, ends] of limitsOf(event.range)) this.limits.set(column, [...ends].sort((a, b) => a - b));
        setTimeout(() => this.update());
      };
      this.part("scatter").on("plotly_selected", brush(({ x, y }) => [[this.chosen("x"), x], [this.chosen("y"), y]]));
      this.part("parallel").on("plotly_selected", brush(({ x, y }) => this.axes
        .filter((column, at) => at >= Math.min(...x) && at <= Math.max(...x) && column.high > column.low)
        .map((column) => [column, y.map((share) => column.low + share * (column.high - column.low))])));
      this.part("scatter").on("plotly_click", (event) => this.choose(event.points[0].customdata));
    }

    chosen(name) { return this.columns.get(this.part(name).value); }

    choose(row) {
      this.clicked = row;
      setTimeout(() => this.update());
    }

    share(column, value) {
      return column.high > column.low ? (value - column.low) / (column.high - column.low) : 0.5;
    }

    isSelected(row) {
      const [group, role] = [this.part("group").value, this.part("role").value];
      return (!group || this.data.groups[row] === group) && (!role || this.data.roles[row] === role)
        && [...this.limits].every(([{ values }, [low, high]]) => values[row] >= low && values[row] <= high);
    }

    score(row) {
      const weights = this.weights.map((slider) => slider.valueAsNumber);
      const worse = this.data.objectives.map(([name, sign], at) => {
        const share = this.share(this.columns.get(name), this.columns.get(name).values[row]);
        return weights[at] * (sign > 0 ? share : 1 - share);
      });
      const sum = (values) => values.reduce((a, b) => a + b);
      return 100 * (1 - sum(worse) / (sum(weights) || 1));
    }

    title(row) {
      const traits = [this.data.groups[row], this.data.roles[row]].filter((word) => word !== "other" && !this.data.names[row].includes(word));
      if (row === this.data.recommended) traits.unshift("★ recommended");
      return this.data.names[row] + (traits.length ? ` (${traits.join(", ")})` : "");
    }

    update() {
      this.scores = this.rows.map((row) => this.score(row));
      this.selected = this.rows.filter((row) => this.isSelected(row)).sort((a, b) => this.scores[b] - this.scores[a]);
      this.faded = this.rows.filter((row) => !this.isSelected(row));
      this.design = this.clicked ?? this.selected.find((row) => row === this.opening) ?? this.selected[0];
      for (const column of this.axes) {
        const ends = this.limits.get(column) ?? [NaN, NaN];
        column.boxes.forEach((box, at) => { box.value = isFinite(ends[at]) ? +ends[at].toPrecision(8) : ""; });
      }
      this.part("count").textContent = `${this.selected.length} of ${this.rows.length} designs selected`;
      this.part("export").disabled = !this.selected.length;
      this.part("ranking").replaceChildren(...this.selected.slice(0, RANKED).map((row) => element(
        "li", {}, element("button", { type: "button", onclick: () => this.choose(row) }, this.title(row)),
        ` ${this.scores[row].toFixed(1)}`,
      )));
      const known = this.design !== undefined;
      this.part("chosen").textContent = known ? this.title(this.design) : "No design is selected";
      this.part("facts").tBodies[0].replaceChildren(...(known ? this.data.columns : []).map((column) => element(
        "tr", {}, element("td", {}, column.label), element("td", { className: "number" }, shown(column.values[this.design])),
      )));
      return Promise.all([this.drawScatter(), this.drawParallel(), this.drawScenarios()]);
    }

    // The selection by front, each with its colour.
    coloured() {
      return this.groups.map((group, at) => [
        group, this.selected.filter((row) => this.data.groups[row] === group), COLOURS[at % COLOURS.length],
      ]);
    }

    drawScatter() {
      const [x, y] = [this.chosen("x"), this.chosen("y")];
      const points = (rows, marker, name) => ({
        type: "scatter", mode: "markers", marker, name: asText(name ?? ""), showlegend: Boolean(name),
        x: rows.map((row) => x.values[row]), y: rows.map((row) => y.values[row]), customdata: rows,
        text: rows.map((row) => asText(this.title(row))), hoverinfo: "text+x+y",
      });
      const traces = [points(this.faded, { color: FADED, size: 6 })];
      for (const [role, symbol] of Object.entries(SYMBOLS)) {
        for (const [group, rows, color] of this.coloured()) {
          const marker = { color, symbol, size: role === "other" ? 6 : 11, line: { color: INK, width: +(role !== "other") } };
          const name = [group, role === "other" ? "" : role].filter(Boolean).join(" ") || "design";
          traces.push(points(rows.filter((row) => this.data.roles[row] === role), marker, name));
        }
      }
      const ring = { symbol: "circle-open", size: 20, color: INK, line: { width: 2 } };
      traces.push(points(this.design === undefined ? [] : [this.design], ring, "in detail"));
      return Plotly.react(this.part("scatter"), traces, layout(400, {
        xaxis: axis(x.label, { fixedrange: false }), yaxis: axis(y.label, { fixedrange: false }),
        dragmode: "select", selections: [], showlegend: true,
        legend: { orientation: "h", y: 1, yanchor: "bottom", itemclick: false, itemdoubleclick: false },
      }), CONFIG);
    }

    // Drawn as plain lines: Plotly's own parallel coordinates need WebGL, which remote desktops lack.
    drawParallel() {
      const lines = (rows, color, width, opacity) => ({
        type: "scatter", mode: "lines", line: { color, width }, opacity, hoverinfo: "skip",
        x: rows.flatMap(() => [...this.axes.keys(), null]),
        y: rows.flatMap((row) => [...this.axes.map((column) => this.share(column, column.values[row])), null]),
      });
      const ends = (share, end, textposition) => ({
        type: "scatter", mode: "markers+text", marker: { color: INK, size: 4 }, textposition, hoverinfo: "skip",
        x: [...this.axes.keys()], y: this.axes.map(() => share), text: this.axes.map((column) => shown(column[end])),
      });
      const traces = [
        lines(this.faded, FADED, 0.7, 0.6),
        ...this.coloured().map(([, rows, color]) => lines(rows, color, 0.8, 0.6)),
        lines(this.design === undefined ? [] : [this.design], INK, 3, 1),
        ends(0, "low", "bottom center"), ends(1, "high", "top center"),
      ];
      const shapes = this.axes.flatMap((column, at) => {
        const [y0, y1] = (this.limits.get(column) ?? []).map((end) => Math.min(Math.max(this.share(column, end), 0), 1));
        const line = { type: "line", x0: at, x1: at, y0: 0, y1: 1, line: { color: INK, width: 1 } };
        return y0 === undefined ? [line] : [line, { ...line, y0, y1, opacity: 0.7, line: { color: "#E69F00", width: 12 } }];
      });
      this.part("parallel").style.minWidth = `${3.8 * this.axes.length}rem`;
      const letters = Math.max(Math.floor(this.part("parallel").clientWidth / this.axes.length / 7.5), 7);
      const wrap = new RegExp(`\\S.{0,${letters - 1}}(?=[\\s_]|$)|\\S{1,${letters}}`, "g");
      const ticktext = this.axes.map(({ label }) => (label.match(wrap) ?? []).map(asText).join("<br>"));
      return Plotly.react(this.part("parallel"), traces, layout(330, {
        xaxis: { tickvals: [...this.axes.keys()], ticktext, tickangle: 0, range: [-0.5, this.axes.length - 0.5], automargin: true, showgrid: false, zeroline: false },
        yaxis: { visible: false, range: [-0.1, 1.1] }, margin: { l: 0, r: 0, t: 5, b: 45 },
        dragmode: "select", selections: [], shapes,
      }), CONFIG);
    }

    drawScenarios() {
      const { scenarios } = this.data, at = Number(this.part("measure").value);
      if (!scenarios) return undefined;
      const [name, label] = scenarios.measures[at];
      const [across, ...measures] = scenarios.designs[this.design] ?? [[], []];
      const x = across.map(asText), promise = this.columns.get(name)?.values[this.design];
      const traces = [{ type: "scatter", mode: "markers", name: "delivered", x, y: measures[at], marker: { color: COLOURS[0], size: 9 } }];
      if (scenarios.promises && promise !== undefined) {
        traces.push({ type: "scatter", mode: "lines", name: "promised", x, y: x.map(() => promise), line: { color: INK, dash: "dash" } });
      }
      return Plotly.react(this.part("by-scenario"), traces, layout(270, {
        xaxis: axis(scenarios.label, { type: "category" }), yaxis: axis(label), dragmode: false,
        showlegend: true, legend: { orientation: "h", y: 1, yanchor: "bottom" },
      }), CONFIG);
    }

    export() {
      const table = [
        [...this.columns.keys(), "role", "score"],
        ...this.selected.map((row) => [...this.data.columns.map(({ values }) => values[row]), this.data.roles[row], this.scores[row]]),
      ];
      downloadCsv(`${this.name}-selection.csv`, table);
    }
  }

  async function loadPlotly() {
    const script = await unpacked(document.getElementById("plotly").textContent, "gzip").text();
    document.head.append(element("script", { textContent: script }));
  }

  let loaded;
  return async (root) => {
    await (loaded ??= loadPlotly());
    return new Explorer(root);
  };
})();
