// Shows the one view that the address names, marks it in the contents, and prepares for print.

const VIEWS = [...document.querySelectorAll(".view")];
// Every time explorer is drawn at once, so that all can be printed.
const TIMELINES_DRAWN = Promise.all([...document.querySelectorAll(".timeline")].map(Timeline.start));
const RUN_TITLE = document.title;
// A topic is the current one once its heading is within this many pixels of the window's top.
const READING_LINE = 140;

/** The element that a link's fragment names, if there is one. */
function targetOf(hash) {
  try {
    return document.getElementById(decodeURIComponent(hash.slice(1)));
  } catch {
    return null; // A link that was mangled on its way.
  }
}

function markCurrent(links, current) {
  for (const link of links) {
    if (link === current) link.setAttribute("aria-current", "true");
    else link.removeAttribute("aria-current");
  }
}

/** A Pareto explorer starts when its view is first shown. Plotly is slow to load, so it comes last. */
async function startExplorers(view) {
  await TIMELINES_DRAWN;
  for (const root of view.querySelectorAll(".explorer:not([data-started])")) {
    root.dataset.started = "";
    startExplorer(root);
  }
}

/** `moveFocus` lets the keyboard go on from the place that a link led to. */
function showTarget(moveFocus) {
  const target = targetOf(location.hash);
  const before = document.querySelector(".view.current");
  const view = target?.closest(".view") ?? (target && before) ?? VIEWS[0];
  before?.classList.remove("current");
  view.classList.add("current");
  document.title = view === VIEWS[0] ? RUN_TITLE : `${view.querySelector("h1").textContent} · ${RUN_TITLE}`;

  const links = [...document.querySelectorAll(".contents a")];
  const link = links.find((one) => targetOf(one.hash).id === (view.dataset.within ?? view.id));
  markCurrent(links, link);
  const bar = link.closest("nav");
  bar.scrollLeft = link.offsetLeft - (bar.clientWidth - link.offsetWidth) / 2;

  const place = view.contains(target) ? target : view;
  if (place === view) scrollTo(0, 0);
  else place.scrollIntoView();
  if (moveFocus) {
    place.tabIndex = -1;
    place.focus({ preventScroll: true });
  }
  markTopic();
  startExplorers(view);
}

function markTopic() {
  const links = [...document.querySelectorAll(".view.current .topics > a")];
  const isAtTheEnd = scrollY > 0 && innerHeight + scrollY >= document.documentElement.scrollHeight - 1;
  const hasBegun = (link) => isAtTheEnd || targetOf(link.hash).getBoundingClientRect().top < READING_LINE;
  markCurrent(links, links.findLast(hasBegun) ?? links[0]);
}

/** Whatever is folded is printed too. */
function prepareForPrint() {
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details:not([open])")];
    for (const one of folded) one.open = true;
  });
  addEventListener("afterprint", () => {
    for (const one of folded) one.open = false;
    document.documentElement.classList.remove("one-study");
  });
  for (const button of document.querySelectorAll("button.print")) {
    button.onclick = () => {
      document.documentElement.classList.add("one-study");
      print();
    };
  }
}

addEventListener("hashchange", () => showTarget(true));
addEventListener("scroll", markTopic, { passive: true });
prepareForPrint();
showTarget(false);
