"""The colours and style sheets of pages, pictures and notebook views, in light and in dark.

No colour carries a meaning alone: a residue has its letter, a variant its shape, and a distance its lightness.
"""

SANS = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif"
# Each of these is 0.6 em wide, which keeps letters on their colours in viewers that ignore `textLength`.
MONO = "'DejaVu Sans Mono', Menlo, 'Liberation Mono', 'Courier New', monospace"

# Each is light, then dark. `ink` can be read on every tint, and the marks can be seen on `paper`.
_BASICS = {
    "paper": ("#ffffff", "#15181c"),
    "ink": ("#1b1f24", "#eceef1"),
    "quiet": ("#59626d", "#a3acb7"),
    "rule": ("#d5dae0", "#3a414a"),
}
MARKS = {
    "accent": ("#0b66a8", "#6db8f2"),
    "alert": ("#b84400", "#ff9a57"),
    "gain": ("#007a5a", "#4fd1a5"),
    "loss": ("#8f3f8f", "#e3a3e3"),
    "absent": ("#868f99", "#7d8691"),
}
_HUES = {
    "blue": ("#9cc2f7", "#28569a"),
    "red": ("#f5957f", "#a23a26"),
    "magenta": ("#dda2e4", "#80398c"),
    "green": ("#97e0b8", "#146b47"),
    "pink": ("#fbcfd9", "#86505f"),
    "orange": ("#fac27a", "#8c540c"),
    "yellow": ("#f5e963", "#6e670c"),
    "cyan": ("#8fdfe9", "#0f6773"),
    "grey": ("#c9ced4", "#555d67"),
}
_PALE = 0.27


def mixed(first: str, second: str, share: float) -> str:
    """That share of the way from the first colour to the second."""
    channels = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in channels).hex()


TINTS = _HUES | {
    f"pale-{name}": (mixed(_BASICS["paper"][0], light, _PALE), mixed(_BASICS["paper"][1], dark, _PALE))
    for name, (light, dark) in _HUES.items()
}
COLOURS = _BASICS | MARKS | TINTS


def fill(colour: str) -> str:
    """The attributes for a colour's name, or for a fixed `#rrggbb`. A viewer without CSS gets the light theme."""
    return f'class="f-{colour}" fill="{COLOURS[colour][0]}"' if colour in COLOURS else f'fill="{colour}"'


def picture_style() -> str:
    fills = "".join(f".f-{name}{{fill:{dark}}}" for name, (_, dark) in COLOURS.items())
    return f"text{{white-space:pre}}@media screen and (prefers-color-scheme:dark){{{fills}}}"


# `&` is the element round a view. Whatever a notebook sets for these elements is set again.
_RULES = f"""
&{{background:var(--paper);color:var(--ink);font:14px/1.45 {SANS};padding:12px 16px;text-align:left;
print-color-adjust:exact;-webkit-print-color-adjust:exact}}
& h1,& h2{{color:inherit;font:bold 20px/1.3 {SANS};margin:0 0 10px;overflow-wrap:anywhere}}
& h2{{font-size:16px;margin:20px 0 8px;padding-top:14px;border-top:1px solid var(--rule)}}
& p{{margin:8px 0;max-width:62em;overflow-wrap:anywhere}}
& a{{color:var(--accent)}}
& dl{{display:grid;grid-template-columns:max-content minmax(0,1fr);gap:1px 16px;margin:0 0 14px}}
& dt,& dd{{float:none;width:auto;margin:0;padding:0;font-weight:normal;white-space:pre-wrap;overflow-wrap:anywhere}}
& dt,& summary,& .sq-quiet{{color:var(--quiet)}}
& pre{{font:13px/18px {MONO};font-variant-ligatures:none;color:inherit;background:none;border:0;margin:0;padding:0;
white-space:pre;overflow:visible;word-break:normal}}
& svg{{margin:0}}
& img{{max-width:100%}}
& summary{{cursor:pointer;margin:10px 0 6px;display:list-item}}
& table{{border-collapse:collapse;table-layout:auto;margin:0;font-size:13px;color:inherit;
font-variant-numeric:tabular-nums}}
& table tr,& table tbody tr:nth-child(n),& table tbody tr:hover{{background:none}}
& table th,& table td{{border:0;border-bottom:1px solid var(--rule);padding:3px 18px 3px 0;text-align:left;
vertical-align:top;white-space:pre;max-width:none}}
& table td.sq-prose{{white-space:pre-wrap;min-width:14em}}
& table .sq-number{{text-align:right}}
& .sq-scroll{{overflow-x:auto;margin:10px 0}}
& .sq-scroll>svg{{display:block;max-width:100%;height:auto}}
& .sq-later{{content-visibility:auto}}
& .sq-legend{{display:flex;flex-wrap:wrap;gap:3px 14px;margin:4px 0;font-size:12px;color:var(--quiet)}}
& .sq-legend>span{{display:flex;align-items:center;gap:5px}}
& .sq-legend svg{{flex:none}}
& .sq-block{{--spacing:0px;align-items:flex-start;gap:1ch;width:max-content;padding-bottom:12px;isolation:isolate}}
& .sq-block .sq-rows{{position:relative;unicode-bidi:bidi-override;direction:ltr;letter-spacing:var(--spacing)}}
& .sq-rows svg{{position:absolute;z-index:-1;left:0;top:0;width:100%;height:100%}}
& .sq-rows span{{user-select:none;-webkit-user-select:none}}
& .sq-rows i{{display:inline-block;width:calc(1ch + var(--spacing));font-style:normal;vertical-align:top}}
& .sq-block.sq-wide{{--spacing:1ch}}
& pre.sq-letters{{white-space:pre-wrap;word-break:break-all}}
& del,& ins{{text-decoration:none;background:var(--pale-red)}}
& ins{{background:var(--pale-blue)}}
@media screen and (max-width:700px){{& .sq-block pre{{font-size:11px;line-height:15px}}}}
@media screen and (min-width:860px){{& .sq-block pre{{font-size:14px}}& .sq-block{{--spacing:1.5px}}}}
""".replace("\n", "")
_SCOPE = "div.seqcmp"
# JupyterLab, VS Code and Colab each have a theme of their own, whatever the system's.
_LIGHT_HOSTS = "[data-jp-theme-light=true] &,.vscode-light &,[theme=light] &"
_DARK_HOSTS = "[data-jp-theme-light=false] &,.vscode-dark &,[theme=dark] &"


def view_style() -> str:
    """No rule reaches outside the view."""
    light, dark = (
        f"{{color-scheme:{scheme};" + ";".join(f"--{name}:{pair[side]}" for name, pair in COLOURS.items()) + "}"
        for side, scheme in enumerate(("light", "dark"))
    )
    themes = f"&,{_LIGHT_HOSTS}{light}@media screen and (prefers-color-scheme:dark){{&{dark}}}{_DARK_HOSTS}{dark}"
    fills = "".join(f"& .f-{name}{{fill:var(--{name})}}" for name in COLOURS)
    return (themes + _RULES + fills).replace("&", _SCOPE)


def page_style() -> str:
    light, dark = COLOURS["paper"]
    return (
        f"body{{margin:12px auto;max-width:1100px;background:{light}}}"
        f"@media screen and (prefers-color-scheme:dark){{:root{{color-scheme:dark}}body{{background:{dark}}}}}"
        f"{view_style()}"
        f"@media print{{{_SCOPE} .sq-later{{content-visibility:visible}}{_SCOPE} .sq-scroll{{overflow:visible}}"
        f"{_SCOPE} .sq-block{{break-inside:avoid}}{_SCOPE} pre{{font-size:11px;line-height:15px}}}}"
    )
