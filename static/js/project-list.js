// The bar of bulk actions, shown while any project is ticked.

const form = $("#bulk");
const ticks = form.find("[name=project]");
const action = form.find("[name=action]");

function show() {
  const count = ticks.filter(":checked").length;
  form.find(".bulk-bar").prop("hidden", !count).find("[data-count]").text(count);
  form.find("[data-tick-page]").prop({ checked: count > 0 && count === ticks.length, indeterminate: count > 0 && count < ticks.length });
  const hint = action.find(":selected").attr("data-hint");
  form.find("[name=value]").prop("hidden", !hint).attr("placeholder", hint);
}

form.on("change", "[data-tick-page]", ({ target }) => ticks.prop("checked", target.checked));
form.on("change", show);
show();
