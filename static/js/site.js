// What every page does. Scripts are modules; jQuery is global.

// A menu closes on a click elsewhere and on Escape.
$(document).on("click", (event) => $(".menu[open]").not($(event.target).closest(".menu")).prop("open", false));
$(document).on("keydown", ({ key }) => {
  if (key === "Escape") $(".menu[open]").prop("open", false).find("summary").trigger("focus");
});

$(document).on("change", "form[data-submit-on-change] select", (event) => event.target.form.requestSubmit());
$(document).on("click", "[data-print]", () => window.print());

$(".tabs [aria-current]").each((_, tab) => void (tab.parentElement.scrollLeft = tab.offsetLeft - 100));

// A field with an error may sit in a folded section, where the browser cannot show its message.
document.addEventListener("invalid", (event) => $(event.target).parents("details").prop("open", true), true);

// An element marked data-refresh is fetched again until the server drops the mark.
async function refresh(id) {
  const page = await $.get(location.href).catch(() => null);
  const fresh = page && new DOMParser().parseFromString(page, "text/html").getElementById(id);
  if (fresh && !fresh.isEqualNode(refresh.last)) {
    refresh.last = fresh.cloneNode(true);
    document.getElementById(id).replaceWith(fresh);
    $(document).trigger("refreshed", [fresh]);
  }
  if (!page || fresh?.hasAttribute("data-refresh")) setTimeout(refresh, 700, id);
}
$("[data-refresh]").each((_, element) => void setTimeout(refresh, 700, element.id));
