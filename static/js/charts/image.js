const SCALE = 2;
const MARGIN = 16;
const TITLE_HEIGHT = 32;

/** Download a chart as a PNG under its title. Both libraries draw SVG, so this serves both. */
export async function saveImage(svg, title) {
  const picture = new Image();
  picture.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
  await picture.decode();

  const canvas = document.createElement("canvas");
  canvas.width = SCALE * (picture.width + 2 * MARGIN);
  canvas.height = SCALE * (picture.height + 2 * MARGIN + TITLE_HEIGHT);
  const pen = canvas.getContext("2d");
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(SCALE, SCALE);
  pen.drawImage(picture, MARGIN, MARGIN + TITLE_HEIGHT);
  pen.fillStyle = "#1e293b";
  pen.font = `600 16px ${getComputedStyle(document.body).fontFamily}`;
  pen.fillText(title, MARGIN, 2 * MARGIN);

  $("<a>", { href: canvas.toDataURL(), download: `${title}.png` })[0].click();
}
