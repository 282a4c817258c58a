// What both explorers use. A user's words reach the page only as text, and never as markup.

const SVG = "http://www.w3.org/2000/svg";

/** An HTML element with these properties and children. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** An SVG element with these attributes and children. */
function shape(tag, attributes = {}, ...children) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Finds the parts of a widget by their class, as they are before anything is drawn in it. */
function partsOf(root) {
  const parts = new Map([...root.querySelectorAll("[class]")].map((one) => [one.className, one]));
  return (name) => parts.get(name);
}

/** A value with four significant digits, or all its whole ones. */
function shown(value) {
  if (typeof value !== "number") return value === null ? "" : String(value);
  if (Number.isNaN(value)) return "";
  if (value && Math.abs(value) < 1e-4) return value.toExponential(1);
  const digits = Math.abs(value) < 1000 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 };
  return (value + 0).toLocaleString("en", digits);
}

/** The content of a text in base64 that was compressed in this format, as a Response. */
function unpacked(text, format) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format)));
}

/** Offers rows as a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe. */
function downloadCsv(name, rows) {
  const cell = (value) => {
    if (typeof value !== "string") return value === null || Number.isNaN(value) ? "" : String(value);
    return `"${(/^[=+\-@\t\r']/.test(value) ? "'" + value : value).replaceAll('"', '""')}"`;
  };
  const text = "\ufeff" + rows.map((row) => row.map(cell).join(",") + "\n").join("");
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
