// The report's style sheet.
#pragma once

#include <string_view>

namespace causeway::detail {

inline constexpr std::string_view report_style = R"(
body{font:15px/1.5 system-ui,sans-serif;color:#1d2733;background:#fff;max-width:1020px;margin:0 auto;padding:24px}
h1{font-size:28px;margin:0}h2{font-size:20px;margin:36px 0 8px;padding-bottom:4px;border-bottom:2px solid #dfe5ec}
h3{font-size:15px;margin:20px 0 4px}p{margin:6px 0}a{color:#1f5fa8}small,.quiet{color:#5b6877;font-weight:400}
code,pre{font:13px ui-monospace,monospace}pre{white-space:pre-wrap}code,pre,li,dd{overflow-wrap:anywhere}ul{margin:4px 0;padding-left:22px}
.scroll{overflow-x:auto}table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}
th,td{padding:5px 10px;text-align:right;border-bottom:1px solid #e7ebf0;vertical-align:top}
th:first-child{text-align:left}tbody th{font-weight:400}td small{display:block;white-space:nowrap}
.total>*{font-weight:600;background:#f4f6f9}
.warning{background:#fff6e0;border-left:4px solid #d99a00;padding:6px 12px;overflow-wrap:anywhere}
.badge{font-size:12px;font-weight:600;border-radius:9px;padding:1px 9px;background:#e2f3e6;color:#1c6b33;vertical-align:middle}
.badge.drifts{background:#fde7e0;color:#a8320f}.badge.untold{background:#fff1c9;color:#7a5600}
summary{cursor:pointer;color:#1f5fa8;padding:3px 0}details[open]{margin-bottom:16px}
dl{display:grid;grid-template-columns:max-content 1fr;gap:2px 20px;margin:0}dt{color:#5b6877}dd{margin:0}
.model{display:flex;flex-wrap:wrap;gap:8px 20px;align-items:center}.model svg{max-width:100%}
.model ol{flex:1 1 340px;margin:0;font-size:14px}
svg text{font:13px system-ui,sans-serif;fill:#1d2733;text-anchor:middle}
.state{fill:#eaf1fa;stroke:#1f5fa8}.arrow{fill:none;stroke:#5b6877;stroke-width:1.4;marker-end:url(#head)}
.death{stroke-dasharray:4 3}.balancing{stroke:#d9480f;stroke-dasharray:1.5 3}.scheduled{stroke-width:2.2}
.link{stroke:#7b52ab;stroke-dasharray:1.5 3}.instant{fill:#fff;stroke-dasharray:3 3}.tag{fill:#fff;stroke:#5b6877}svg .number{font-size:11px}svg .dead{fill:#5b6877}
.plots{display:grid;grid-template-columns:repeat(auto-fill,minmax(290px,1fr));gap:4px 12px}section.rate{break-inside:avoid}
.plot text{font-size:11px;fill:#5b6877}.plot .title{font-size:12px;text-anchor:start;fill:#1d2733}.plot .y{text-anchor:end}
.grid{stroke:#e7ebf0}.input{fill:none;stroke:#39434f;stroke-width:1.3}.bars{stroke:#8fb4e0;stroke-width:2}
.dots{stroke:#1f5fa8;stroke-width:5;stroke-linecap:round}.dots.drifts{stroke:#d9480f;stroke-width:7;stroke-linecap:square}
.wide{grid-template-columns:repeat(auto-fill,minmax(min(420px,100%),1fr));gap:12px 20px}
.key{font-size:13px;margin:12px 0 2px}h3+.key{margin-top:0}.key span{margin-right:14px;display:inline-block}
.line{fill:none;stroke-width:2;stroke-linejoin:round}.key .line{stroke-width:4}.thin{stroke-width:1.2}
.zero{stroke:#9aa5b1}.threshold{stroke:#5b6877;stroke-dasharray:5 4}.swing{stroke-width:15}.half{stroke-width:7}
.marks,.cloud,.ring,.mean{stroke-linecap:round;stroke-width:4}.cloud{stroke-width:3;opacity:.45}
.ring{stroke:#fff;stroke-width:13}.mean{stroke-width:9}
.plot .name{fill:#1d2733;font-weight:600;stroke:#fff;stroke-width:3;paint-order:stroke}
)";

}  // namespace causeway::detail
