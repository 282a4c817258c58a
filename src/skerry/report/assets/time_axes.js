// The axes of the time explorer. Time is counted in steps, day after day, with no gaps between days.

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const SECONDS_AN_HOUR = 3600;
const MILLISECONDS_A_DAY = 86400000;
const PIXELS_A_TICK = 85;

/** About `count` round values from `low` to `high`. */
function roundTicks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const ticks = [];
  for (let at = Math.ceil(low / step); at * step <= high + step / 1e6; at++) ticks.push(at * step);
  return ticks;
}

/** Names the days and the steps of a timeline. */
class Calendar {
  constructor({ days, steps, step_seconds: stepSeconds, clock }) {
    Object.assign(this, { days, steps, stepSeconds, clock });
    this.length = days.length * steps;
    this.inSeconds = clock === "seconds";
    this.isDated = days.every((day) => /^\d{4}-\d\d-\d\d$/.test(day));
    const lastLessFirst = (Date.parse(days.at(-1)) - Date.parse(days[0])) / MILLISECONDS_A_DAY;
    this.isUnbroken = days.length === 1 || (this.isDated && lastLessFirst < days.length);
  }

  dayOf(step) { return Math.floor(step / this.steps); }

  /** As "3 Mar", or with its year. A day without a date has its own name. */
  date(day, withYear = false) {
    if (!this.isDated) return this.days[day];
    const [year, month, date] = this.days[day].split("-");
    return `${Number(date)} ${MONTHS[month - 1]}${withYear ? ` ${year}` : ""}`;
  }

  /** The time of day after so many steps of it. */
  time(steps) {
    const seconds = steps * this.stepSeconds;
    if (this.inSeconds) return `${Number(seconds.toPrecision(7))} s`;
    const minutes = Math.round(seconds / 60);
    return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
  }

  /** The steps from `first` up to `end`, in words. */
  span(first, end) {
    if (this.inSeconds) return `${this.time(first)} to ${this.time(end)}`;
    const [firstDay, lastDay] = [this.dayOf(first), this.dayOf(end - 1)];
    const [from, to] = [this.date(firstDay, true), this.date(lastDay, true)];
    if (first % this.steps === 0 && end % this.steps === 0) return from === to ? from : `${from} to ${to}`;
    const [start, stop] = [this.time(first % this.steps), this.time(end - lastDay * this.steps)];
    return `${from} ${start} to ${from === to ? "" : `${to} `}${stop}`;
  }

  /** The length of so many steps, in words. */
  duration(steps) {
    if (this.inSeconds) return this.time(steps);
    if (steps % this.steps === 0) return steps === this.steps ? "a day" : `${steps / this.steps} days`;
    const hours = steps * this.stepSeconds / SECONDS_AN_HOUR;
    return hours < 1 ? `${shown(60 * hours)} minutes` : `${shown(hours)} hour${hours === 1 ? "" : "s"}`;
  }

  /** Pairs of a step and its label, as many as fit in so many pixels. */
  ticks(first, end, pixels) {
    const most = Math.max(Math.floor(pixels / PIXELS_A_TICK), 2);
    if (this.inSeconds) {
      return roundTicks(first * this.stepSeconds, end * this.stepSeconds, most)
        .map((seconds) => [seconds / this.stepSeconds, this.time(seconds / this.stepSeconds)]);
    }
    const stepsAnHour = SECONDS_AN_HOUR / this.stepSeconds;
    const hours = [1, 2, 3, 6, 12].find((every) => (end - first) / stepsAnHour / every <= most);
    const days = [];
    for (let day = hours ? this.dayOf(first) : Math.ceil(first / this.steps); day * this.steps < end; day++) days.push(day);
    return hours ? this.hourTicks(days, hours * stepsAnHour).filter(([step]) => step >= first && step < end)
      : this.dayTicks(days, most);
  }

  hourTicks(days, every) {
    return days.flatMap((day) => Array.from({ length: Math.ceil(this.steps / every) }, (_, count) => [
      day * this.steps + count * every, count ? this.time(count * every) : this.date(day),
    ]));
  }

  dayTicks(days, most) {
    const firsts = days.filter((day) => this.isDated && this.days[day].endsWith("-01"));
    const byMonth = firsts.length > 3;
    const candidates = byMonth ? firsts : days;
    const every = Math.ceil(candidates.length / (byMonth ? 1.6 * most : most));
    return candidates.filter((_, count) => count % every === 0)
      .map((day) => [day * this.steps, byMonth ? this.date(day).slice(2) : this.date(day)]);
  }
}
