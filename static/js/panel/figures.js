// The only sums that the browser does itself, so that a move redraws at once. The tests hold them to the server's evaluator.
// Cents are BigInt. A start of 0 is left out.

const amounts = (texts) => texts.map((text) => (text === null ? null : BigInt(text)));
const tidy = (sum) => Number(sum.toPrecision(14));

export const sum = (cents) => cents.reduce((total, amount) => total + amount, 0n);

export class Figures {
  /** `data` is what portfolios/reports/panel.py writes. */
  constructor(data) {
    this.data = data;
    this.projects = data.projects.map(([, , , , risk, costs, start]) => ({ risk, costs, start, accounts: [] }));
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
    costs.slice(0, this.data.months - start + 1).forEach((cents, offset) => {
      for (const { spend } of accounts) spend[Math.floor((start - 1 + offset) / 12)] += sign * BigInt(cents);
    });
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

  valueOf(index) {
    const project = this.projects[index];
    return project.start ? project.risk * this.#monthsCounted(controlledFrom(project)) : 0;
  }

  #monthsCounted(month) {
    const remaining = this.data.months + 1 - month;
    return remaining >= 0 ? remaining + this.data.benefitMonths : 0;
  }

  totals() {
    const { months, bonuses } = this.data;
    const risks = new Float64Array(months + 2); // by the month from which they are controlled; later ones fall off the end
    const chosen = this.projects.filter((project) => project.start);
    for (const project of chosen) risks[controlledFrom(project)] += project.risk;
    for (const bonus of bonuses) {
      const members = bonus.members.map((index) => this.projects[index]);
      if (members.every((member) => member.start)) risks[members.reduce((last, member) => Math.max(last, controlledFrom(member)), 0)] += bonus.risk;
    }
    let controlled = 0;
    return {
      value: tidy(risks.reduce((value, risk, month) => value + risk * this.#monthsCounted(month), 0)),
      curve: Array.from(risks.subarray(1, months + 1), (risk) => tidy((controlled += risk))),
      spend: sum(this.yearlySpend()),
      selected: chosen.length,
    };
  }
}

const controlledFrom = ({ start, costs }) => start + (costs.length || 1);
