"""The fixed lists of Spanish words that the front end needs."""


def _pairs(text: str) -> dict[str, str]:
    return dict(item.strip().split("=") for item in text.split(","))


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
NUMBERED = ("siglo", "siglos", "capítulo", "tomo", "volumen", "libro", "acto", "título", "artículo", "año")
MONTHS = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre".split()  # noqa: SIM905

LETTERS = _pairs(
    """a=a, b=be, c=ce, d=de, e=e, f=efe, g=ge, h=hache, i=i, j=jota, k=ka, l=ele, m=eme, n=ene, ñ=eñe, o=o, p=pe,
    q=cu, r=erre, s=ese, t=te, u=u, v=uve, w=uve doble, x=equis, y=ye, z=zeta"""
)
ABBREVIATIONS = _pairs(
    """sr=señor, sra=señora, sres=señores, sras=señoras, srta=señorita, dr=doctor, dra=doctora, dña=doña, prof=profesor,
    ud=usted, uds=ustedes, vd=usted, vds=ustedes, sto=santo, sta=santa, mr=míster, mme=madam, gral=general,
    etc=etcétera, pág=página, págs=páginas, núm=número, nº=número, n.º=número, art=artículo, cap=capítulo, vol=volumen,
    fig=figura, av=avenida, avda=avenida, dpto=departamento, tel=teléfono, aprox=aproximadamente, máx=máximo,
    mín=mínimo, vs=versus, p. ej=por ejemplo, v. gr=verbigracia, ee. uu=Estados Unidos, a. c=antes de Cristo,
    d. c=después de Cristo, a. m=a eme, p. m=pe eme"""
)
UNITS = _pairs(
    """%=por ciento|por ciento, €=euro|euros, $=dólar|dólares, £=libra|libras, km=kilómetro|kilómetros, m=metro|metros,
    cm=centímetro|centímetros, mm=milímetro|milímetros, m²=metro cuadrado|metros cuadrados,
    km²=kilómetro cuadrado|kilómetros cuadrados, km/h=kilómetro por hora|kilómetros por hora, kg=kilo|kilos,
    g=gramo|gramos, mg=miligramo|miligramos, l=litro|litros, ml=mililitro|mililitros, h=hora|horas,
    min=minuto|minutos, s=segundo|segundos, °=grado|grados, °C=grado centígrado|grados centígrados,
    ºC=grado centígrado|grados centígrados"""
)
SYMBOLS = _pairs("%=por ciento, &=y, +=más, @=arroba, €=euros, $=dólares, £=libras, ×=por, ²=al cuadrado") | {
    "=": "igual a"
}
