# Sets whose file names say who walked come first. The last layout takes any other file.
name: motion-capture-wbds
description: Fukuchi's walking data set; markers, and the subject in the file's name
extends: motion-capture
files:
  regex: '(?:[a-z]+_)?(?P<subject>WBDS\d\d)walk(?P<session>T\d\d|O(?=\d\d[CFS]))(?:\d\d[CFS])?\.c3d'
requires: [L.Heel, R.Heel]
---
name: motion-capture-shida
description: Shida's Parkinson data set; markers, and the subject and medication in the file's name
extends: motion-capture
files:
  regex: '(?P<subject>SUB\d\d)_(?P<session>on|off)_walk_\d+[a-z]?\.c3d'
requires: [L.Heel, R.Heel]
---
name: motion-capture
description: Plug-in Gait and CGM angles, foot markers and foot switches, in C3D or a Nexus export
formats: [c3d, nexus]
optional: true
sides: {left: L, right: R}
both_legs:
  pelvis_tilt_deg: {channel: "{side}PelvisAngles", component: x}
  pelvis_obliquity_deg: {channel: "{side}PelvisAngles", component: y}
  pelvis_rotation_deg: {channel: "{side}PelvisAngles", component: z}
  hip_deg: {channel: "{side}HipAngles", component: x}
  hip_adduction_deg: {channel: "{side}HipAngles", component: y}
  hip_rotation_deg: {channel: "{side}HipAngles", component: z}
  knee_deg: {channel: "{side}KneeAngles", component: x}
  knee_adduction_deg: {channel: "{side}KneeAngles", component: y}
  ankle_deg: {channel: "{side}AnkleAngles", component: x}
  foot_progression_deg: {channel: "{side}FootProgressAngles", component: z}

  # `(eft|ight|t)?` lets a name start with Left, Right, Lt or Rt too. A pattern must match one
  # channel, so names that can occur together in one marker set have a line each.
  heel_marker_m:
    any:
      - "{side}HEE"
      - pattern: '{side}(eft|ight|t)?[ ._-]?(HEE|Heel|HeelBack)'
      - pattern: '{side}(eft|ight|t)?[ ._-]?HEL'
      - pattern: '{side}(eft|ight|t)?[ ._-]?(FCC|PCA|CAL1|CALC|Calcaneus)'
      - pattern: '{side}(eft|ight|t)?[ ._-]?(CAL|CA)'
      - pattern: '(HEE|Heel|CALC?)[ ._-]?{side}(eft|ight|t)?'
  # Best first: between the metatarsal heads. In CGM 2.4 and later, TOE lies behind them.
  forefoot_marker_m:
    any:
      - mean: ["{side}FMH", "{side}VMH"]
      - "{side}TOE"
      - mean:
          - pattern: '{side}(eft|ight|t)?[ ._-]?(D?MT1|MTH1|MTP1|D?1MT|1MH|MH1|FM1|D1M|Meta?1|ToeIn|Toe[ ._-]?Med)'
          - pattern: '{side}(eft|ight|t)?[ ._-]?(D?MT5|MTH5|MTP5|D?5MT|5MH|MH5|FM5|D5M|Meta?5|ToeOut|Toe[ ._-]?Lat)'
      - mean:
          - pattern: '{side}(eft|ight|t)?[ ._-]?FM'
          - pattern: '{side}(eft|ight|t)?[ ._-]?VM'
      - pattern: '{side}(eft|ight|t)?[ ._-]?(D?MT2|MTH2|MTP2|D?2MT|2MH|MH2|FM2|SMH|Meta?2)'
      - pattern: '{side}(eft|ight|t)?[ ._-]?(TOE|Forefoot|LA_TOE)'
      - pattern: '{side}(eft|ight|t)?[ ._-]?(D?MT5|MTH5|MTP5|D?5MT|5MH|MH5|FM5|D5M|Meta?5|ToeOut|Toe[ ._-]?Lat)'
      - pattern: '{side}(eft|ight|t)?[ ._-]?(D?MT1|MTH1|MTP1|D?1MT|1MH|MH1|FM1|D1M|Meta?1|ToeIn|Toe[ ._-]?Med)'
      - pattern: '{side}(eft|ight|t)?[ ._-]?(MT|MTH|MTP|Meta?)'
      - pattern: '(MT5|MTH5|Meta?5)[ ._-]?{side}(eft|ight|t)?'
      - pattern: 'TOE[ ._-]?{side}(eft|ight|t)?'
      - pattern: '{side}(eft|ight|t)?[ ._-]?(Toe[ ._-]?Tip|HLX|Hallux)'
      - pattern: '{side}(eft|ight|t)?[ ._-]?TOE1'
  ankle_marker_m:
    any:
      - "{side}ANK"
      - pattern: '{side}(eft|ight|t)?[ ._-]?(Ankle|AnkleOut|Ankle[ ._-]?Lat)'
      - pattern: '{side}(eft|ight|t)?[ ._-]?(LM|LMAL|FAL|LA|Mall)'
  pelvis_marker_m:
    any:
      - "{side}PSI"
      - pattern: '{side}(eft|ight|t)?[ ._-]?(PSIS|IPS)'
      - SACR
      - pattern: '(V[ ._-]?)?Sacr(um|al)'
      - "{side}ASI"
      - pattern: '{side}(eft|ight|t)?[ ._-]?(ASIS|IAS)'
  asis_marker_m:
    any: ["{side}ASI", "{side}ASIS", "{side}.ASIS"]
  psis_marker_m:
    any: ["{side}PSI", "{side}PSIS", "{side}.PSIS"]
  trochanter_marker_m:
    any: ["{side}TRO", "{side}TROC", "{side}.GTR"]
  thigh_marker_m:
    any: ["{side}THI", "{side} bar 1"]
  knee_marker_m:
    any: ["{side}KNE", "{side}LK", "{side} knee 1", "{side}.Knee"]
  knee_medial_marker_m:
    any: ["{side}KNM", "{side}MK", "{side}Med_kn", "{side}.Knee.Medial"]
  shank_marker_m:
    any: ["{side}TIB", "{side} bar 2"]
  ankle_medial_marker_m:
    any: ["{side}MED", "{side}MMA", "{side}MA", "{side}Med_ank", "{side}.Ankle.Medial"]
  hip_centre_m:
    any: ["{side}HJC", "{side}FEP"]
  knee_centre_m:
    any: ["{side}KJC", "{side}FEO"]
  ankle_centre_m:
    any: ["{side}AJC", "{side}TIO"]

  # A switch's name gives its side and its place. Any other word in it must say that it is a
  # switch, so that an accelerometer on the heel is not taken for one. A device's name may lead.
  heel:
    any:
      - pattern: '((?=.*(switch|fsw)).*[\W_])?(foot|switch|fs[wr]?|sw|voltage|[\W_])*{side}(eft|ight|t)?(foot|switch|fs[wr]?|sw|voltage|[\W_])*heel(foot|switch|fs[wr]?|sw|voltage|[\W_])*'
      - pattern: '((?=.*(switch|fsw)).*[\W_])?(foot|switch|fs[wr]?|sw|voltage|[\W_])*heel(foot|switch|fs[wr]?|sw|voltage|[\W_])*{side}(eft|ight|t)?(foot|switch|fs[wr]?|sw|voltage|[\W_])*'
  meta1:
    any:
      - pattern: '((?=.*(switch|fsw)).*[\W_])?(foot|switch|fs[wr]?|sw|voltage|[\W_])*{side}(eft|ight|t)?(foot|switch|fs[wr]?|sw|voltage|[\W_])*(mt|meta?)[ _]?1(foot|switch|fs[wr]?|sw|voltage|[\W_])*'
      - pattern: '((?=.*(switch|fsw)).*[\W_])?(foot|switch|fs[wr]?|sw|voltage|[\W_])*(mt|meta?)[ _]?1(foot|switch|fs[wr]?|sw|voltage|[\W_])*{side}(eft|ight|t)?(foot|switch|fs[wr]?|sw|voltage|[\W_])*'
  meta5:
    any:
      - pattern: '((?=.*(switch|fsw)).*[\W_])?(foot|switch|fs[wr]?|sw|voltage|[\W_])*{side}(eft|ight|t)?(foot|switch|fs[wr]?|sw|voltage|[\W_])*(mt|meta?)[ _]?5(foot|switch|fs[wr]?|sw|voltage|[\W_])*'
      - pattern: '((?=.*(switch|fsw)).*[\W_])?(foot|switch|fs[wr]?|sw|voltage|[\W_])*(mt|meta?)[ _]?5(foot|switch|fs[wr]?|sw|voltage|[\W_])*{side}(eft|ight|t)?(foot|switch|fs[wr]?|sw|voltage|[\W_])*'
  forefoot:
    any:
      - pattern: '((?=.*(switch|fsw)).*[\W_])?(foot|switch|fs[wr]?|sw|voltage|[\W_])*{side}(eft|ight|t)?(foot|switch|fs[wr]?|sw|voltage|[\W_])*(toe|forefoot)(foot|switch|fs[wr]?|sw|voltage|[\W_])*'
      - pattern: '((?=.*(switch|fsw)).*[\W_])?(foot|switch|fs[wr]?|sw|voltage|[\W_])*(toe|forefoot)(foot|switch|fs[wr]?|sw|voltage|[\W_])*{side}(eft|ight|t)?(foot|switch|fs[wr]?|sw|voltage|[\W_])*'
  baso:
    any:
      - pattern: '((?=.*(switch|fsw)).*[\W_])?(foot|switch|fs[wr]?|sw|voltage|[\W_])*{side}(eft|ight|t)?(foot|switch|fs[wr]?|sw|voltage|[\W_])*baso(foot|switch|fs[wr]?|sw|voltage|[\W_])*'
      - pattern: '((?=.*(switch|fsw)).*[\W_])?(foot|switch|fs[wr]?|sw|voltage|[\W_])*baso(foot|switch|fs[wr]?|sw|voltage|[\W_])*{side}(eft|ight|t)?(foot|switch|fs[wr]?|sw|voltage|[\W_])*'
left:
  sacrum_marker_m: &sacrum {any: [SACR, Sacrum, Sacral, V.Sacral, V.Sacrum, VSacral, VSacrum]}
right:
  sacrum_marker_m: *sacrum
