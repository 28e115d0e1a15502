// The list of broken rules, and the offer to move dependents along.

import { change, stateAt } from "./actions.js";
import { monthLabel } from "./calendar.js";
import { byNumber, canEdit, plan, select } from "./plan.js";
import { ask, onAsk, onVerdict, verdict } from "./verdict.js";
import { say, whole } from "./words.js";

const MOST_NAMED = 6;
let heard = "";

export function showRules() {
  onAsk.add(() => $("#rules").attr("aria-busy", true));
  onVerdict.add(draw);
  $("#retry").on("click", ask);
  $("#offer button").on("click", moveAlong);
}

function draw({ refusal, isOutdated, count = 0, breaches = [], advice }) {
  const title = refusal ? say("unchecked") : count ? say("broken", { count: whole(count) }) : say("kept");
  $("#rules").attr({ "aria-busy": false, "data-state": refusal ? "unchecked" : count ? "broken" : "kept" });
  $("#rules-title").text(title);
  $("#outdated").prop("hidden", !isOutdated);
  $("#unchecked").prop("hidden", !refusal || Boolean(isOutdated)).children("span").text(refusal ?? "");
  const rest = count > breaches.length ? $("<li>").text(say("more", { count: whole(count - breaches.length) })) : [];
  $("#breaches").empty().append(breaches.map(line), rest);

  const moves = canEdit ? (advice?.along ?? []) : [];
  $("#offer").prop("hidden", !moves.length).children("span").text(moves.length ? offer(moves) : "");

  const news = `${title}. ${breaches.find((breach) => breach.isNew)?.message ?? ""}`;
  if (heard && news !== heard) $("#rules-news").text(news);
  heard = news;
}

/** A rule about projects leads to them, one click each. */
function line({ message, isNew, projects }) {
  const item = $("<li>").toggleClass("new", isNew);
  if (!projects.length) return item.text(message);
  const showNext = () => {
    select(byNumber.get(projects[(projects.indexOf(plan.selected?.number) + 1) % projects.length]));
    $("#grid").trigger("focus");
  };
  return item.append($('<button type="button" class="link">').text(message).on("click", showNext));
}

function offer(moves) {
  const named = moves.slice(0, MOST_NAMED).map(([number, start]) => say(start ? "alongTo" : "alongOut", { number, month: monthLabel(start) }));
  const rest = moves.length > MOST_NAMED ? ` ${say("more", { count: whole(moves.length - MOST_NAMED) })}` : "";
  return say("offer", { number: plan.selected.number, moves: named.join(", ") + rest });
}

function moveAlong() {
  const moves = verdict.advice?.along.map(([number, start]) => [byNumber.get(number), stateAt(byNumber.get(number), start)]);
  if (moves?.length) change(moves);
  $("#grid").trigger("focus");
}
