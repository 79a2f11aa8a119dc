"""The fixed lists of English words that the front end needs. A bar separates readings, the likeliest first."""


def _table(text: str) -> dict[str, list[str]]:
    return {name.strip(): said.split("|") for name, _, said in (item.partition(":") for item in text.split(","))}


MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
SCALES = {"k": "thousand", "m": "million", "mn": "million", "b": "billion", "bn": "billion", "tn": "trillion"}
NUMBERED = frozenset(
    "act appendix article book chapter class level part phase scene section stage title type volume war".split()  # noqa: SIM905
)
# These stand before a name or a number, so their full stop ends no sentence.
TITLES = _table(
    """mr:mister, mrs:missus, ms:miz, messrs:messrs, dr:doctor|drive, prof:professor, st:saint|street, mt:mount,
    ft:fort|feet, capt:captain, lt:lieutenant, sgt:sergeant, cpl:corporal, pvt:private, cmdr:commander, mme:madame,
    mlle:mademoiselle, msgr:monsignor, vs:versus, e.g:for example|E G, i.e:that is|I E, cf:compare|C F, viz:namely|viz,
    approx:approximately, pp:pages"""
)
# These are titles only with a full stop and a name after them. Otherwise they are ordinary words.
POINTED_TITLES = _table(
    """gen:general, col:colonel, maj:major, adm:admiral, gov:governor, sen:senator, rep:representative, rev:reverend,
    hon:honorable, pres:president, fr:father, v:versus|V"""
)
BEFORE_NUMBERS = _table(
    """no:number, nos:numbers, p:page, fig:figure, vol:volume, ch:chapter, chap:chapter, sec:section, art:article,
    op:opus, c:circa, ca:circa, est:established, ext:extension, tel:telephone, apt:apartment"""
)
ABBREVIATIONS = _table(
    """etc:et cetera, jr:junior, sr:senior, esq:esquire, bros:brothers, ltd:limited, dept:department, govt:government,
    blvd:boulevard, rd:road, hwy:highway, ph.d:P H D, phd:P H D, ok:okay, w/o:without, misc:miscellaneous"""
)
POINTED = _table(
    """co:company|co, corp:corporation|corp, inc:incorporated|inc, ave:avenue, univ:university, assn:association,
    jan:january|jan, feb:february, apr:april, aug:august, sep:september, sept:september, oct:october, nov:november,
    dec:december, mon:monday, tue:tuesday, tues:tuesday, thu:thursday, thur:thursday, thurs:thursday, fri:friday"""
)
# The singular and the plural, and then any other reading.
UNITS = _table(
    """km:kilometer|kilometers|K, m:meter|meters|million, cm:centimeter|centimeters, mm:millimeter|millimeters,
    mi:mile|miles, yd:yard|yards, ft:foot|feet, kg:kilogram|kilograms|kilos, g:gram|grams|G, mg:milligram|milligrams,
    lb:pound|pounds, lbs:pound|pounds, oz:ounce|ounces, l:liter|liters, ml:milliliter|milliliters, h:hour|hours,
    hr:hour|hours, hrs:hour|hours, min:minute|minutes, mins:minute|minutes, sec:second|seconds,
    ms:millisecond|milliseconds, mph:mile per hour|miles per hour|miles an hour|M P H,
    km/h:kilometer per hour|kilometers per hour|kilometers an hour, hz:hertz|hertz, khz:kilohertz|kilohertz,
    mhz:megahertz|megahertz, ghz:gigahertz|gigahertz, kb:kilobyte|kilobytes|K B, mb:megabyte|megabytes|M B,
    gb:gigabyte|gigabytes|G B, tb:terabyte|terabytes, kw:kilowatt|kilowatts, db:decibel|decibels|D B,
    m²:square meter|square meters, km²:square kilometer|square kilometers, %:percent|percent, ¢:cent|cents,
    °:degree|degrees, °c:degree celsius|degrees celsius|degrees|degrees centigrade|degrees C,
    °f:degree fahrenheit|degrees fahrenheit|degrees"""
)
# The singular and plural of the unit, and then of its hundredth.
CURRENCIES = _table(
    """$:dollar|dollars|cent|cents, £:pound|pounds|penny|pence, €:euro|euros|cent|cents, ¥:yen|yen|sen|sen,
    ₹:rupee|rupees|paisa|paise"""
)
SYMBOLS = _table(
    """&:and, +:plus, =:equals, @:at, %:percent, #:number|hash|hashtag, ×:times|by, ÷:divided by, ±:plus or minus,
    §:section, °:degrees, ²:squared, ³:cubed, −:minus, $:dollars, £:pounds, €:euros"""
)
