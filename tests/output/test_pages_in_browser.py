"""Pages and notebook views in headless Chromium. A page has no script, so one that frames it does the looking."""

import json
import re
import subprocess
from html import escape, unescape

import pytest
from command import output, results
from programs import needs

import seqcmp

PAIR = "align global examples/mt_human.fa examples/mt_orangutan.fa --circular"
LOOK = """
onload = () => {
  const [pair, notebook] = [frames[0], frames[1]], page = pair.document, selection = pair.getSelection();
  const style = (view, query) => view.getComputedStyle(view.document.querySelector(query));
  const rows = page.querySelector(".sq-rows"), text = [...rows.childNodes].find(node => node.nodeType == 3);
  const range = page.createRange(), under = rows.querySelector("svg").getBoundingClientRect();
  range.setStart(text, 60);
  range.setEnd(text, 61);
  const letter = range.getBoundingClientRect();
  selection.collapse(text, 9);
  selection.modify("move", "backward", "lineboundary");
  selection.modify("extend", "forward", "lineboundary");
  const seen = {
    copied: selection.toString(),
    column: (letter.left + letter.width / 2 - under.left) / under.width * 60,
    line: (letter.top + letter.height / 2 - under.top) / under.height * 5,
    paper: style(pair, "body").backgroundColor,
    ink: style(pair, ".sq-rows").color,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    elements: page.querySelectorAll("*").length,
    fetched: pair.performance.getEntriesByType("resource").length,
    inside: style(notebook, ".seqcmp").backgroundColor,
    outside: [style(notebook, "body > pre").fontSize, style(notebook, "body > pre").color],
  };
  page.querySelector("details").open = true;  // as the browser's own search does
  seen.found = MOTIFS.map(motif => (selection.removeAllRanges(), pair.find(motif, true)));
  document.body.textContent = JSON.stringify(seen);
};
"""


@needs("chromium")
@pytest.mark.parametrize(("is_dark", "width"), [(False, 1100), (True, 360)])
def test_a_page_can_be_read_searched_and_copied(is_dark, width, tmp_path):
    row = results(PAIR)[0]["aligned_a"]
    motifs = [row[9005:9035], row[:200].replace("-", ""), "GATTACA" * 5]
    # The notebook's theme is the opposite of the system's.
    view = seqcmp.align("GATTACA", "GATCA")._repr_html_()
    notebook = f'<!DOCTYPE html><body data-jp-theme-light="{str(is_dark).lower()}">{view}<pre>outside</pre>'
    frames = [
        f'<iframe width="{width}" srcdoc="{escape(each)}"></iframe>'
        for each in (output(f"{PAIR} --format html"), notebook)
    ]
    script = LOOK.replace("MOTIFS", json.dumps(motifs))
    (path := tmp_path / "frame.html").write_text(f"<!DOCTYPE html><script>{script}</script>{''.join(frames)}", "utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"]
    flags += [f"--user-data-dir={tmp_path / 'profile'}", f"--blink-settings=preferredColorScheme={int(not is_dark)}"]
    done = subprocess.run(["chromium", *flags, path.as_uri()], capture_output=True, text=True, timeout=120, check=True)
    seen = json.loads(unescape(re.search("<body>(.*)</body>", done.stdout, re.DOTALL)[1]))

    assert seen["copied"].strip() == row[:60]
    assert seen["found"] == [True, True, False]
    assert (seen["column"], seen["line"]) == pytest.approx((59.5, 1.5), abs=0.15)
    is_light = {key: int(re.search(r"\d+", seen[key])[0]) > 128 for key in ("paper", "ink", "inside")}
    assert is_light == {"paper": not is_dark, "ink": is_dark, "inside": is_dark}
    assert (seen["overflow"], seen["fetched"]) == (0, 0)
    assert seen["elements"] < len(row) / 3
    assert seen["outside"] == ["13px", "rgb(0, 0, 0)"]
