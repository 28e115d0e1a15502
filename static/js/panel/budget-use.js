// Every budget in every year: what is left of it, or by how much it is exceeded.

import { sum } from "./figures.js";
import { figures } from "./plan.js";
import { money, say, shortMoney } from "./words.js";

/** Fires with the budget that the chart is to show alone, or with null for all classes. */
export const onChosenBudget = $.Callbacks();

const rows = [];

export function showBudgetUse(years) {
  const hasAllYears = figures.accounts.some(({ allYears }) => allYears !== null);
  const columns = hasAllYears ? [...years, say("allYears")] : years;
  $("#budget-use thead tr").append(columns.map((year) => $('<th scope="col">').text(year)));
  for (const account of figures.accounts) {
    const cells = columns.map((year) => Object.assign(document.createElement("td"), { year }));
    const name = $('<button type="button" class="link" aria-pressed="false">').text(account.name).attr("title", say("only", account));
    name.on("click", () => choose(name, account));
    $("<tr>").toggleClass("fund", account.isFund).css("--colour", account.colour).append($('<th scope="row">').append(name), cells).appendTo("#budget-use tbody");
    rows.push({ account, cells });
  }
}

function choose(button, account) {
  const isChosen = button.attr("aria-pressed") === "false";
  $("#budget-use button").attr("aria-pressed", false);
  button.attr("aria-pressed", isChosen);
  onChosenBudget.fire(isChosen ? account : null);
}

export function drawBudgetUse() {
  for (const row of rows) {
    const { name, allYears } = row.account;
    const spend = [...row.account.spend, sum(row.account.spend)];
    if (row.drawn === String(spend)) continue;
    row.drawn = String(spend);
    const budgets = [...figures.available(row.account), allYears === null ? null : BigInt(allYears)];
    budgets.slice(0, row.cells.length).forEach((budget, year) => {
      const [cell, isLimited] = [row.cells[year], budget !== null];
      cell.textContent = isLimited ? shortMoney(budget - spend[year], 3) : year < row.account.spend.length && allYears === null ? say("noLimit") : "";
      cell.title = say("use", { name, year: cell.year, spend: money(spend[year]), budget: isLimited ? money(budget) : say("noLimit") });
      cell.classList.toggle("over", isLimited && spend[year] > budget);
      cell.style.setProperty("--used", budget > 0n ? Math.max(0, Math.min(1, Number(spend[year]) / Number(budget))) : 0);
    });
  }
}
