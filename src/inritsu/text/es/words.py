"""The fixed lists of Spanish words that the front end needs."""

from inritsu.text.forms.ways import Spellings

# Articles, prepositions, conjunctions, relatives, clitic pronouns, possessives and titles. Un, una, según and the
# demonstratives are stressed.
UNSTRESSED = frozenset(
    """el la lo los las al del
    a ante bajo con contra de desde en entre hacia hasta para por sin so sobre tras
    y e ni o u que pero sino mas aunque porque conque pues si mientras aun tan
    como cuando donde adonde quien quienes cuyo cuya cuyos cuyas cuan cuanto cuanta cuantos cuantas
    me te se nos os le les
    mi mis tu tus su sus nuestro nuestra nuestros nuestras vuestro vuestra vuestros vuestras
    don doña fray sor san""".split()  # noqa: SIM905
)
# These are nouns, adjectives or pronouns after a determiner or an adverb of degree: el sobre, muy bajo, lo nuestro.
ALSO_STRESSED = ("sobre", "bajo", "contra", "don", "nuestr", "vuestr")
DETERMINERS = ("el", "la", "lo", "los", "las", "al", "del", "un", "una", "este", "ese", "su", "muy", "más", "tan", "es")
QUESTION_WORDS = ("qué", "quién", "cuál", "cómo", "dónde", "adónde", "cuándo", "cuánt")
TENS = ("treinta", "cuarenta", "cincuenta", "sesenta", "setenta", "ochenta", "noventa")
# After these words or their plurals, a Roman numeral is a cardinal.
NUMBERED = frozenset(
    """acto anexo año apéndice art artículo canto cap capítulo escena fase grado grupo libro nivel parte s sección
    siglo ss tipo título tomo vol volumen""".split()  # noqa: SIM905
)
MONTHS = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre".split()  # noqa: SIM905
WEEKDAYS = "lunes martes miércoles jueves viernes sábado domingo".split()  # noqa: SIM905

LETTERS = Spellings(
    """a:a, b:be, c:ce, d:de, e:e, f:efe, g:ge, h:hache, i:i, j:jota, k:ka, l:ele, m:eme, n:ene, ñ:eñe, o:o, p:pe,
    q:cu, r:erre, s:ese, t:te, u:u, v:uve|ve, w:uve doble|doble u|doble ve, x:equis, y:ye|i griega, z:zeta"""
)
TITLES = Spellings(
    """sr:señor, sra:señora, sres:señores, sras:señoras, srta:señorita, dr:doctor, dra:doctora, dres:doctores,
    dña|dª:doña, profa:profesora, lcdo|ldo:licenciado, lcda|lda:licenciada, arq:arquitecto, sto:santo, sta:santa,
    mr:míster, mme:madam, gral:general, cnel:coronel, tte:teniente, pdte:presidente, excmo:excelentísimo,
    excma:excelentísima, ilmo:ilustrísimo, fco:francisco, mª:maría, avda:avenida, pza:plaza, ctra:carretera,
    vs:versus|contra, p ej:por ejemplo, v.gr:verbigracia"""
)
BEFORE_NAMES = Spellings(
    """prof:profesor|profesora, lic:licenciado|licenciada, ing:ingeniero|ingeniera, av:avenida, col:colonia,
    mons:monseñor, mtro:maestro, mtra:maestra, gob:gobernador|gobierno, dip:diputado|diputada, sen:senador|senadora,
    cap:capitán, fr:fray, univ:universidad"""
)
BEFORE_NUMBERS = Spellings(
    """art:artículo, arts:artículos, cap:capítulo, vol:volumen, fig:figura, tel|telf:teléfono, av:avenida, s:siglo,
    ss:siglos, p|pag:página, pp:páginas, no|num|nro:número, t:tomo, ed:edición, ext:extensión"""
)
ABBREVIATIONS = Spellings(
    """ud|vd:usted, uds|vds:ustedes, etc:etcétera, pág:página, págs:páginas, núm|n °|nro:número, dpto:departamento,
    depto:departamento, tfno|tlf:teléfono, aprox:aproximadamente, máx:máximo, mín:mínimo,
    izq|izda:izquierda, dcha:derecha, cía:compañía, hnos:hermanos,
    ltda:limitada, admón:administración, atte:atentamente, s/n:sin número, c/u:cada uno|cada una,
    c/:calle|con, ee uu|e.u.a:Estados Unidos, cc aa:comunidades autónomas, ff aa:fuerzas armadas,
    jj oo:juegos olímpicos, rr hh:recursos humanos, dd hh:derechos humanos, nn uu:naciones unidas,
    rr ss:redes sociales, cdmx:ciudad de México|ce de eme equis, bs.as:Buenos Aires,
    a.c|a.de c:antes de Cristo, d.c|d.de c:después de Cristo, a.m:a eme|de la mañana,
    p.m:pe eme|de la tarde|de la noche"""
)
UNITS = Spellings(
    """%:por ciento|por cien, ‰:por mil, km|kms:kilómetro(s), m|mt|mts:metro(s)|minuto(s)|mill(ón/ones),
    cm|cms:centímetro(s), mm:milímetro(s), m²:metro(s) cuadrado(s), km²:kilómetro(s) cuadrado(s),
    cm²:centímetro(s) cuadrado(s), m³:metro(s) cúbico(s), cm³|cc:centímetro(s) cúbico(s), hm³:hectómetro(s) cúbico(s),
    ha:hectárea(s), km/h|kmh:kilómetro(s) por hora|kilómetro(s) hora|kilómetro(s) la hora, m/s:metro(s) por segundo,
    kg|kgs:kilo(s)|kilogramo(s), g|gr|grs:gramo(s), mg:miligramo(s), t|tn:tonelada(s), lb:libra(s), oz:onza(s),
    l|lt|lts:litro(s), ml:mililitro(s), cl:centilitro(s), cda|cdas:cucharada(s), cdta|cdtas|cdita:cucharadita(s),
    ud|uds:unidad(es), pts|ptos:punto(s), hab:habitante(s), h|hr|hrs|hs:hora(s), min|mins:minuto(s), s|seg:segundo(s),
    ms:milisegundo(s), a m:a eme|de la mañana|de la madrugada, p m:pe eme|de la tarde|de la noche, °:grado(s),
    °c:grado(s) centígrado(s)|grado(s)|grado(s) celsius, °f:grado(s) fárenjeit|grado(s), w:vatio(s), kw:kilovatio(s),
    mw:megavatio(s), kwh:kilovatio(s) hora|kilovatio(s) por hora, v:voltio(s), cv:caballo(s), mah:miliamperio(s) hora,
    hz:hercio(s), khz:kilohercio(s), mhz:megahercio(s), ghz:gigahercio(s), db:decibelio(s), kb:kilobait(s),
    mb:mega(s)|megabait(s), gb:giga(s)|gigabait(s), tb:tera(s)|terabait(s), mbps:mega(s)|megabit(s) por segundo,
    rpm:revoluci(ón/ones) por minuto, kcal:kilocaloría(s)|caloría(s), cal:caloría(s), k:mil|ka, x|×:por|veces|equis,
    ¢|cts:centavo(s)|céntimo(s), mill:mill(ón/ones),
    mdp:mill(ón/ones) de pesos, mdd:mill(ón/ones) de dólares"""
)
CURRENCIES = Spellings(
    """€|eur:euro(s), $:dólar(es)|peso(s), us$|u$s|u$d|usd:dólar(es)|dólar(es) estadounidense(s), £|gbp:libra(s),
    ¥:yen(es)|yuan(es), mx$|mxn:peso(s)|peso(s) mexicano(s), ars:peso(s)|peso(s) argentino(s), rd$:peso(s),
    cop:peso(s)|peso(s) colombiano(s), clp:peso(s)|peso(s) chileno(s), s/:sol(es), bs:bolívar(es)|boliviano(s),
    r$:real(es), ₡:col(ón/ones), ₲:guaraní(es), ptas:peseta(s), chf:franco(s) suizo(s),
    dls|dlls:dólar(es), q:quetzal(es)"""
)
HUNDREDTHS = Spellings("$:centavo(s), €|eur|s/:céntimo(s), £|gbp:penique(s)")
SCALES = Spellings(
    """mil|k:mil, millón|millones|m|mm|mill:mill(ón/ones), mil millones:mil millones, billón|billones:bill(ón/ones)"""
)
SIGNS = Spellings(
    """-:menos {n}|{n} bajo cero|{n}, +:más {n}|más de {n}|{n}, ±|+/-:más menos {n}|más o menos {n},
    ~|≈:aproximadamente {n}|unos {n}|unas {n}|{n}, <:menos de {n}|menor que {n}, >:más de {n}|mayor que {n},
    ≤:hasta {n}|menor o igual que {n}, ≥:al menos {n}|mayor o igual que {n}"""
)
SYMBOLS = Spellings(
    """%:por ciento, &:y, +:más, @:arroba, €:euros, $:dólares|pesos, £:libras, ×:por, ÷:entre|dividido por,
    =:igual a|igual|es igual a|son, #:número|almohadilla|numeral|, §:sección|párrafo, /:|barra|o"""
)
POWERS = Spellings("²:al cuadrado, ³:al cubo")
ADDRESS_SYMBOLS = Spellings(
    "dot:punto|, colon:dos puntos|, /:barra|diagonal|, @:arroba, _:guion bajo|, -:guion|, =:igual|, \\:barra|"
)
