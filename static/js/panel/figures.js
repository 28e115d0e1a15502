// The only sums that the browser does itself, so that a move redraws at once. The tests hold them to the server's evaluator.
// What a start is worth is looked up in the server's objective: see optimizer/model/objective.py.
// Cents are BigInt. A start of 0 is left out.

const amounts = (texts) => texts.map((text) => (text === null ? null : BigInt(text)));
const tidy = (sum) => Number(sum.toPrecision(14));

/** One project's spend in one year, rounded exactly as in optimizer/model/cents.py. */
function inflated(cents, level) {
  if (level === 1) return cents;
  return BigInt(Math.sign(Number(cents)) * Math.floor(Math.abs(Number(cents)) * (level * (1 + 4e-16)) + 0.5));
}

export const sum = (cents) => cents.reduce((total, amount) => total + amount, 0n);

export class Figures {
  /** `data` is what portfolios/reports/projects/panel.py writes. */
  constructor(data) {
    this.data = data;
    this.projects = data.projects.map(([, , , , , costs, start]) => ({ costs, start, accounts: [] }));
    this.accounts = data.accounts.map((account) => ({ ...account, spend: amounts(account.spend), budget: amounts(account.budget) }));
    this.classes = this.accounts.filter((account) => account.isClass);
    this.overallBudget = amounts(data.overallBudget);
    for (const account of this.accounts) for (const index of account.members) this.projects[index].accounts.push(account);
  }

  move(index, start) {
    const project = this.projects[index];
    this.#book(project, -1n);
    project.start = start;
    this.#book(project, 1n);
  }

  #book({ start, costs, accounts }, sign) {
    if (!start) return;
    const { calendar, months, priceLevels } = this.data;
    const byYear = priceLevels.map(() => 0n);
    costs.slice(0, months - start + 1).forEach((cents, offset) => (byYear[calendar.yearOf[start - 1 + offset]] += BigInt(cents)));
    byYear.forEach((cents, year) => {
      for (const { spend } of accounts) spend[year] += sign * inflated(cents, priceLevels[year]);
    });
  }

  /** What is drawn on each fund comes with the server's verdict. */
  takeDraws(drawn) {
    for (const account of this.accounts) if (account.isFund) account.spend = amounts(drawn[account.name]);
  }

  /** Each year's budget with whatever is carried over; null is no limit. */
  available({ budget, spend }) {
    let carried = 0n;
    return budget.map((cents, year) => {
      const available = cents === null || carried === null ? null : cents + carried;
      if (this.data.carryOver) carried = available === null ? null : available - spend[year];
      return available;
    });
  }

  yearlySpend() {
    return this.overallBudget.map((_, year) => sum(this.classes.map(({ spend }) => spend[year])));
  }

  /** By month of the horizon. */
  underWay() {
    const changes = new Int32Array(this.data.months + 1);
    for (const { start, costs } of this.projects) {
      if (!start) continue;
      changes[start - 1] += 1;
      changes[Math.min(start - 1 + (costs.length || 1), this.data.months)] -= 1;
    }
    let count = 0;
    return Array.from(changes.subarray(0, -1), (change) => (count += change));
  }

  valueOf(index) {
    let value = 0;
    this.#eachGain(index, (gain, month, weight) => (value += gain * weight));
    return value;
  }

  #eachGain(index, visit) {
    const { gains, delay, lastMonth, kind } = this.data.objective;
    const weights = this.data.objective.weights[kind[index]];
    const { start } = this.projects[index];
    if (!start) return;
    gains[index].forEach((gain, offset) => {
      const month = start + delay[index] + offset;
      visit(gain, month, month <= lastMonth[index] ? weights[Math.min(month, weights.length - 1)] : 0);
    });
  }

  /** The month in which the last of these projects ends; 0 unless all do so inside the horizon. */
  #finish(members) {
    const ends = members.map((index) => this.projects[index]).map(({ start, costs }) => (start ? start + (costs.length || 1) - 1 : Infinity));
    const last = ends.reduce((latest, end) => Math.max(latest, end), 0);
    return last <= this.data.months ? last : 0;
  }

  totals() {
    const { months, bonuses, objective } = this.data;
    // By month, with one more place for all that comes later. Many short sums round less than one long one.
    const [gained, values] = [new Float64Array(months + 2), new Float64Array(months + 2)];
    const count = (gain, month, weight) => {
      const place = Math.min(month, months + 1);
      gained[place] += objective.isEarnedOnce ? gain * weight : gain;
      values[place] += gain * weight;
    };
    this.projects.forEach((_, index) => this.#eachGain(index, count));
    for (const { members, risk } of bonuses) {
      const finish = this.#finish(members);
      if (finish) count(risk, finish + 1, objective.bonusWeights[finish]);
    }
    let soFar = 0;
    return {
      value: tidy(values.reduce((total, value) => total + value, 0)),
      curve: Array.from(gained.subarray(1, months + 1), (gain) => tidy((soFar += gain))),
      spend: sum(this.yearlySpend()),
      selected: this.projects.filter((project) => project.start).length,
    };
  }
}
