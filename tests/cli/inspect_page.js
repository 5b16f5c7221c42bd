// Measures a plan's page as the browser has laid it out.
const all = (selector) => [...document.querySelectorAll(selector)];
const jobs = all(".plan g > rect");
const boxes = all(".plan text").map((text) => text.getBoundingClientRect());
const cross = (a, b) =>
  a.left + 1 < b.right && b.left + 1 < a.right && a.top + 4 < b.bottom && b.top + 4 < a.bottom;

function hoverable(job) {
  job.scrollIntoView({ block: "center", inline: "center" });
  const box = job.getBoundingClientRect();
  const hit = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
  return hit === job && /due .*\nduration/.test(job.textContent);
}

const findings = {
  title: document.title,
  jobs: jobs.length,
  listed: all(".loads tbody tr").length,
  labelled: all(".plan g > text").length,
  overlapping: boxes.filter((a, i) => boxes.slice(0, i).some((b) => cross(a, b))).length,
  overflow: Math.max(0, document.documentElement.scrollWidth - window.innerWidth),
  hoverable: jobs.filter(hoverable).length,
  smallest: Math.min(...boxes.map((box) => box.height)),
  headings: all("h2").map((heading) => heading.textContent),
  late: all(".overdue tbody tr").map((row) => [...row.cells].map((cell) => cell.textContent.trim())),
  sheets: all(".sheet h3").map((heading) => heading.textContent),
  days: all(".plan .day").map((text) => text.textContent),
  lines: all(".bounds path[fill=none]").length,
  foreign: all("script, img, h1 b").length - 1, // this script is the one
  requests: performance.getEntriesByType("resource").length,
};
const output = top.document.body.appendChild(document.createElement("output"));
output.textContent = JSON.stringify(findings);
