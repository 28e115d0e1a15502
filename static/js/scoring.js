// The scoring page: show who would rise and fall while the figures are typed.

const form = $("#scoring");
const column = form.find("[name=column]");
let latest = 0;
let pause;

async function preview() {
  const asked = ++latest;
  const html = await $.post(form.attr("action"), form.serialize());
  if (asked !== latest) return;
  const page = $(new DOMParser().parseFromString(html, "text/html"));
  const effect = $("#effect").html(page.find("#effect").html());
  effect.append(page.find("#scoring-errors .error"));
  $("#scoring-errors .error").remove();
  form.find(".errorlist").remove();
  form.find("input.numeric").attr("aria-invalid", function () {
    return page.find(`#${this.id}`).attr("aria-invalid") ?? null;
  });
}

/** Only numbers can be multiplied. */
function offerProduct() {
  const isNumeric = column.find(":selected").is("[data-numeric]");
  form.find("[name=times]").prop({ hidden: !isNumeric, disabled: !isNumeric });
}

form.on("input", "input, [name=score]", () => {
  clearTimeout(pause);
  pause = setTimeout(preview, 300);
});
column.on("change", offerProduct);
offerProduct();
