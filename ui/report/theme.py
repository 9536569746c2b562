"""How reports look, on screen and on paper."""

INK = "#1d2733"
MUTED = "#5b6876"
RULE = "#d9dfe5"
# After Okabe and Ito, so that readers with weak colour vision can tell them apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#8c6d31")

STYLE_SHEET = f"""
:root {{ --ink: {INK}; --muted: {MUTED}; --rule: {RULE}; --accent: {COLOURS[0]}; }}
* {{ box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }}
body {{
  max-width: 62rem; margin: 0 auto; padding: 2.5rem 1.5rem; color: var(--ink); background: #fff;
  font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: break-word;
}}
h1 {{ margin: 0; font-size: 1.9em; line-height: 1.2; }}
h2 {{ margin: 2.2em 0 .5em; padding-bottom: .25em; font-size: 1.25em;
  border-bottom: 1px solid var(--rule); break-after: avoid; }}
h2 + p {{ break-after: avoid; }}
header p, figcaption, caption, footer, dt, .aside {{ color: var(--muted); }}
header p {{ margin: .3em 0 1.4em; }}
.verdict {{ padding: 1em 1.3em; background: #f3f7fa; border-left: 4px solid var(--accent); }}
.headline {{ margin: 0 0 .5em; font-size: 1.25em; font-weight: 600; line-height: 1.35;
  text-wrap: pretty; }}
.finding {{ display: flex; gap: .8em; align-items: baseline; margin: .45em 0; }}
.finding b {{ flex: 0 0 5.6em; padding: .1em 0; border-radius: 1em; color: #fff;
  font-size: .8em; text-align: center; }}
.finding span {{ min-width: 0; }}
.good b {{ background: #18794e; }}
.check b {{ background: #a85b00; }}
.bad b {{ background: #b42318; }}
.note b {{ background: var(--muted); }}
dl {{ display: flex; flex-wrap: wrap; gap: .7em; margin: 1.2em 0; }}
dl div {{ flex: 1 1 auto; padding: .6em .9em; border: 1px solid var(--rule); border-radius: 6px; }}
dt {{ font-size: .85em; }}
dd {{ margin: 0; font-size: 1.3em; font-weight: 600; }}
.plots {{ display: grid; grid-template-columns: 1fr 1fr; gap: 1.2em 1.5em; margin: 1.2em 0; }}
figure {{ margin: 0; min-width: 0; }}
figure.wide {{ grid-column: 1 / -1; }}
img {{ display: block; width: 100%; }}
figcaption, caption, footer {{ font-size: .87em; }}
.table {{ margin: 1.1em 0; overflow-x: auto; }}
table {{ min-width: 50%; border-collapse: collapse; font-variant-numeric: tabular-nums; }}
caption {{ padding-top: .5em; caption-side: bottom; text-align: left; }}
th, td {{ padding: .3em .8em; border-bottom: 1px solid var(--rule); text-align: left; }}
th {{ border-bottom: 2px solid var(--ink); font-size: .9em; vertical-align: bottom; }}
.number {{ text-align: right; }}
td.number {{ white-space: nowrap; }}
.highlight {{ background: #e8f2f9; font-weight: 600; }}
pre {{ padding: .8em 1em; background: #f4f5f7; font-size: .85em; white-space: pre-wrap;
  overflow-wrap: anywhere; }}
.signature {{ display: flex; gap: 2em; padding-top: 4em; }}
.signature span {{ flex: 1; border-top: 1px solid var(--ink); font-size: .85em; }}
footer {{ margin-top: 3em; padding-top: .6em; border-top: 1px solid var(--rule); }}
figure, tr, dl, pre, .finding, .signature {{ break-inside: avoid; }}
@media screen and (max-width: 40rem) {{ .plots {{ grid-template-columns: 1fr; }} }}
@page {{ margin: 18mm; }}
@media print {{
  body {{ max-width: none; padding: 0; font-size: 9.5pt; }}
  .table {{ overflow: visible; }}
}}
"""
