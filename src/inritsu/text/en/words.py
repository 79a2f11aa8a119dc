"""The tables of English words for written forms. A capital by itself is the name of a letter."""

from inritsu.text.forms.ways import Spellings

MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split()  # noqa: SIM905
# After these words or their plurals, a Roman numeral is a cardinal.
NUMBERED = frozenset(
    """act annex appendix article book bowl canto category ch chap chapter class division episode fig figure grade
    group item letter level mark no number p page part phase plate pp psalm scene schedule sec section series sonnet
    stage step table tier title type unit vol volume war""".split()  # noqa: SIM905
)
TITLES = Spellings(
    """mr:mister, mrs:missus, ms:miz, messrs:messrs, dr:doctor|drive, drs:doctors, prof:professor, st:saint|street,
    mt:mount, capt:captain, lt|lieut:lieutenant, sgt:sergeant, cpl:corporal, pvt:private, cmdr:commander, mme:madame,
    mlle:mademoiselle, msgr:monsignor, supt:superintendent, vs:versus|V S, e.g:for example|E G, i.e:that is|I E,
    cf:compare|C F, viz:namely|viz, approx:approximately|approx, pp:pages"""
)
BEFORE_NAMES = Spellings(
    """gen:general, col:colonel, maj:major, adm:admiral, gov:governor, sen:senator, rep:representative, rev:reverend,
    hon:honorable, pres:president, fr:father, ft:fort, det:detective, insp:inspector, v:versus|V"""
)
BEFORE_NUMBERS = Spellings(
    """no:number, nos:numbers, p:page, pg:page, fig:figure, figs:figures, vol:volume, vols:volumes, ch|chap:chapter,
    sec|sect:section, art:article, op:opus, c|ca:circa|about, est:established, ext:extension, tel:telephone,
    apt:apartment, eq:equation, para:paragraph, pt:part, ep:episode, rm:room, ste:suite, rt|rte:route, ver:version,
    b:born, d:died, v:verse|version"""
)
ABBREVIATIONS = Spellings(
    """etc|&c:et cetera|and so on, jr:junior, sr:senior, esq:esquire, bros:brothers, ltd:limited, dept:department,
    govt|gov't:government, blvd:boulevard, rd:road, hwy:highway, pkwy:parkway, ph d:P H D, ok:okay, w/o:without,
    w/:with, b/c:because, c/o:care of, n/a:N A|not applicable, misc:miscellaneous|misc, intl|int'l:international,
    bldg:building, appt:appointment, attn:attention, avg:average, mgr:manager, asst:assistant, qty:quantity,
    ww1|wwi|ww i:world war one|the first world war, ww2|wwii|ww ii:world war two|the second world war,
    ww3|wwiii:world war three, nº:number, xmas:christmas|X mas"""
)
POINTED = Spellings(
    """co:company, corp:corporation, inc:incorporated, ave:avenue, univ:university, assn|assoc:association, ln:lane,
    sq:square, esp:especially, incl:including, jan:january, feb:february, apr:april, aug:august, sep|sept:september,
    oct:october, nov:november, dec:december, mon:monday, tue|tues:tuesday, thu|thur|thurs:thursday, fri:friday"""
)
UNITS = Spellings(
    """km:kilometer(s)|K, m:meter(s)|million|minute(s)|mile(s), cm:centimeter(s), mm:millimeter(s)|mil,
    nm:nanometer(s), µm:micrometer(s)|micron(s), mi:mile(s), yd|yds:yard(s), ft:f(oo/ee)t, in:inch(es),
    sq ft|ft²:square f(oo/ee)t, sq m|m²:square meter(s), sq km|km²:square kilometer(s), sq mi|mi²:square mile(s),
    sq in|in²:square inch(es), sq yd:square yard(s), cm²:square centimeter(s), cu ft|ft³:cubic f(oo/ee)t,
    m³:cubic meter(s), cm³:cubic centimeter(s), cc:C C|cubic centimeter(s), ha:hectare(s), ac:acre(s),
    kg|kgs:kilogram(s)|kilo(s), g:gram(s), mg:milligram(s), µg|mcg:microgram(s), lb|lbs:pound(s), oz:ounce(s),
    t:ton(s), l:liter(s), ml:milliliter(s)|mil(s), cl:centiliter(s), dl:deciliter(s), fl oz:fluid ounce(s),
    gal:gallon(s), qt:quart(s), pt|pts:point(s)|pint(s), tsp|tsps:teaspoon(s), tbsp|tbsps|tbs:tablespoon(s),
    doz:dozen, pc|pcs:piece(s)|percent, h|hr|hrs:hour(s), min|mins:minute(s), s|sec|secs:second(s),
    ms:millisecond(s), ns:nanosecond(s), wk|wks:week(s), mo|mos:month(s), yr|yrs:year(s), yo|y/o:year(s) old,
    a m:A M|in the morning, p m:P M|in the afternoon|in the evening|at night,
    mph:mile(s) per hour|mile(s) an hour, km/h|kph|kmh|km/hr:kilometer(s) per hour|kilometer(s) an hour,
    m/s:meter(s) per second|meter(s) a second, m/s²:meter(s) per second squared, mpg:mile(s) per gallon,
    kn|kt|kts:knot(s), rpm:R P M|revolution(s) per minute, bpm:beat(s) per minute, fps:frame(s) per second,
    hz:hertz, khz:kilohertz, mhz:megahertz, ghz:gigahertz, db:decibel(s), kb:kilobyte(s), mb:megabyte(s)|meg(s),
    gb:gigabyte(s)|gig(s), tb:terabyte(s), kbps:kilobit(s) per second, mbps:megabit(s) per second|M B P S,
    gbps:gigabit(s) per second, px:pixel(s), mp:megapixel(s), w:watt(s), kw:kilowatt(s), mw:megawatt(s)|milliwatt(s),
    gw:gigawatt(s), wh:watt hour(s), kwh:kilowatt hour(s), mwh:megawatt hour(s), v:volt(s), kv:kilovolt(s),
    mv:millivolt(s), ma:milliamp(s), mah:milliamp hour(s)|milliampere hour(s), ω:ohm(s), hp:horsepower,
    cal:calorie(s), kcal:kilocalorie(s)|calorie(s), kj:kilojoule(s), psi:P S I|pound(s) per square inch,
    kpa:kilopascal(s), atm:atmosphere(s), mmhg:millimeter(s) of mercury, ppm:part(s) per million,
    %|pct:percent, ‰:per mille|per thousand, ¢:cent(s), p:P|pence, a:amp(s), st:stone,
    c:C|cent(s)|degree(s) celsius|celsius|cup(s), d:D|day(s)|pence,
    f:F|degree(s) fahrenheit|fahrenheit, °:degree(s), °c:degree(s) celsius|degree(s)|degree(s) centigrade|degree(s) C,
    °f:degree(s) fahrenheit|degree(s)|degree(s) F, °n:degree(s) north, °s:degree(s) south, °e:degree(s) east,
    °w:degree(s) west, ′n:minute(s) north, ′s:minute(s) south, ′e:minute(s) east, ′w:minute(s) west,
    ′:f(oo/ee)t|minute(s), ″:inch(es)|second(s), k:K|thousand|grand|kelvin, mn|mln:million,
    b:B|billion, bn:billion, tn:trillion, x|×:times|X, ad:A D, bc:B C, bce:B C E, ce:C E"""
)
CURRENCIES = Spellings(
    """$:dollar(s)|buck(s), us$|usd|$us:dollar(s)|U S dollar(s)|U S D, a$|au$|aud:australian dollar(s)|dollar(s),
    c$|ca$|cad:canadian dollar(s)|dollar(s), nz$|nzd:new zealand dollar(s)|dollar(s), hk$|hkd:hong kong dollar(s),
    s$|sgd:singapore dollar(s), r$|brl:rea(l/is), £|gbp:pound(s)|quid, €|eur:euro(s), ¥:yen|yuan, jpy:yen,
    cny|rmb:yuan|R M B, ₹|rs|inr:rupee(s), ₩|krw:won, ₽:ruble(s), ₱|mxn:peso(s), ₦:naira, ₪:shekel(s),
    chf:swiss franc(s)|franc(s), ₿|btc:bitcoin"""
)
HUNDREDTHS = Spellings("$:cent(s), £|gbp:pen(ny/ce)|P, ₹|rs|inr:pais(a/e)")
SCALES = Spellings(
    """thousand:thousand, million:million, billion:billion, trillion:trillion, lakh:lakh, crore:crore,
    k:thousand|K, m|mm|mn|mil|mln:million, b|bn:billion, t|tn:trillion"""
)
SIGNS = Spellings(
    """-:minus {n}|negative {n}|{n}|{n} below zero, +:plus {n}|{n}, ±|+/-:plus or minus {n},
    ~|≈:about {n}|approximately {n}|around {n}|roughly {n}|{n}, <:less than {n}|under {n}|fewer than {n},
    >:more than {n}|over {n}|greater than {n}, ≤|<=:at most {n}|less than or equal to {n}|up to {n},
    ≥|>=:at least {n}|greater than or equal to {n}"""
)
SYMBOLS = Spellings(
    """&:and, +:plus|and, =:equals|is|equal, @:at, %:percent, #:number|hashtag|hash|pound|, ×:times|by, ÷:divided by,
    ±:plus or minus, ≠:is not equal to, ≈:is about|approximately, →:|to, §:section, §§:sections, ¶:|paragraph,
    °:degrees, $:dollars|dollar, £:pounds, €:euros, №:number, ©:copyright|, /:|slash|or|per, π:pi, ∞:infinity,
    √:the square root of|root"""
)
POWERS = Spellings("²:squared, ³:cubed")
ADDRESS_SYMBOLS = Spellings(
    """dot:dot|, colon:colon|, /:slash|forward slash|, @:at, _:underscore|, -:dash|hyphen|, ?:question mark|,
    \\:backslash|, =:equals|, &:and|, #:hash|, ~:tilde|"""
)
