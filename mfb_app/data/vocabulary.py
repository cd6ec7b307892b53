"""Words that exports use for dates, prices and months, in many languages."""

import re
import unicodedata
from collections import defaultdict


def words(name: str) -> set[str]:
    """The words of a name, without case or accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold().replace("ı", "i")
    if not spaced.isascii():
        letters = unicodedata.normalize("NFKD", spaced)
        spaced = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return set(re.findall(r"[^\W\d_]+|%", spaced))


YEAR = words("year yr yy yyyy jahr année año ano anno jaar rok år год 年")
MONTH = words("month mon mo mm mth monat mois mes mese maand месяц 月")
WEEK = words("week wk ww kw woche semaine semana epiweek iso epi mmwr number of year")
QUARTER = words("quarter qtr quartal trimestre kwartaal")
DAY = words("day dy dd tag jour día giorno dag день 日")
HOUR = words("hour hr hh stunde heure hora")
MINUTE = words("minute min mn mi mm minuto")
SECOND = words("second sec ss sekunde seconde segundo")
TIME = words("time zeit uhrzeit heure hora ora tijd czas время 时间 時間 時刻")
JULIAN = words("mjd jd hjd bjd")
# Alone, mm is as likely rain.
DATE = ((YEAR | MONTH | QUARTER | DAY | TIME | JULIAN) - {"mm", "dd", "yy"}) | words(
    "date dates datetime stamp timestamp ts epoch unix period periode periodo week datum fecha "
    "data dato tarih tanggal ngày päivä дата ημερομηνία 日期 交易日期 日付 年月日 날짜 일자 "
    "yyyymm yyyymmdd dt ds caldt"
)
#: In a date's name, a sign that it is when a forecast was made.
ORIGIN = words(
    "cutoff origin issued issue run made vintage published publish init initial reference ref asof "
    "as created creation generated"
)
#: And a sign that it is when something else became of the row.
AFTERWARDS = words(
    "end ends ended to until closed updated update modified changed lastchanged paid shipped ship "
    "delivered delivery due birth dob born signup registered expiry expires maturity settlement "
    "dropoff resolved finished completed cancelled loaded extracted retrieved realtime"
)
HORIZON = words("horizon h lead leadtime step steps ahead fh")
ADJUSTED = words("adj adjusted adjclose ajustado ajusté bereinigt")
CLOSE = words(
    "close closing adjclose schluss schlusskurs clôture fermeture cierre fechamento chiusura "
    "slot slotkoers zamknięcie stängning stängningskurs kapanış закрытие закрытия "
    "收盘 收盘价 收盤 收盤價 終値 종가"
)
LAST = words(
    "last settle zuletzt letzter dernier último ultimo laatste ostatnio senaste şimdi terakhir "
    "viimeisin τελευταία"
)
PRICE = words(
    "price prices prc px nav kurs preis prix cours precio preço prezzo koers prijs cena fiyat "
    "цена 价格 価格"
)
RETURN = words(
    "return returns ret logret rendite rendement rendimiento retorno change chg diff growth "
    "resid residual residuals %"
)
CHANGE = words("return returns ret logret change changes chg diff difference growth delta")
FORECAST = words(
    "forecast forecasts forecasted fcst fcast fc predicted prediction predictions pred yhat hat "
    "fitted expected estimate estimated plan planned budget prognose vorhersage prévision "
    "pronóstico previsión previsione previsão"
)
ACTUAL = words("actual actuals observed true truth realised realized outturn ist réel real y")
ERROR = words(
    "error errors err resid residual residuals residue innovation innovations bias deviation "
    "fehler residuum erreur résidu erro residuo"
)
VALUE = words("value values wert valeur valor valore waarde значение")
#: With one of these, the word price or return does not mean the price of what the file is about.
QUALIFIER = words("consumer producer wholesale cpi ppi deflator real earnings ratio book target")
LEVEL = words("index level")
RATE = words(
    "interest inflation unemployment jobless yield yields tbill bill treasury libor euribor sofr "
    "mortgage policy funds repo deposit lending discount zins zinssatz leitzins "
    "arbeitslosenquote chômage inflación desempleo"
)
#: A measure of time that is not a date.
ELAPSED = words("elapsed seconds secs millis milliseconds ms minutes hours days t duration uptime")
#: In a table of prices, numbers that are seldom the series of interest.
SECONDARY = words(
    "volume vol volumen volym turnover open high low prev previous dividends splits "
    "eröffn eröffnung hoch tief ouv haut bas apertura máximo mínimo"
)
#: What adds up over a period, and is 0 when nothing happens.
AMOUNT = words(
    "amount total sales sold revenue takings turnover income units quantity qty orders count "
    "visits visitors views pageviews clicks sessions downloads calls tickets cases deaths births "
    "trips rides passengers arrivals bookings spent spend cost costs expenses profit fare tip "
    "payment payments rain rainfall precipitation kwh mwh umsatz betrag menge anzahl ventes "
    "montant ventas importe"
)
#: What a reading shows at a moment, and so is averaged.
STATE = words(
    "temp temperature humidity pressure speed wind level load weight height age score rating rate "
    "percent pct % ratio index latency duration time wait waiting delay cpu memory voltage ph "
    "concentration reading demand traffic staff price"
)
TEMPERATURE = words("temp temperature temperatur température celsius fahrenheit degc degf")
PHYSICAL = TEMPERATURE | words("volt volts voltage battery amps ampere pressure humidity ph depth")
ANGLE = words("direction dir wdir wd bearing azimuth heading angle windrichtung")
#: In a table's names, a sign that each row is an event.
EVENT = words(
    "order invoice transaction ticket trip ride event incident payment purchase booking call "
    "created opened ordered placed submitted reported pickup customer receipt beleg rechnung "
    "bestellung commande facture pedido factura"
)
#: Numbers that label a row.
LABEL = words("id no nr row obs code permno zip postcode lat latitude lon lng longitude flag")
IDENTIFIER = words(
    "id ticker symbol name series variable code permno isin country asset store shop branch region "
    "station sensor site location area city state product sku device meter fund company stock"
)
TOTAL = words("total totals sum summe gesamt somme suma totale totaal average mean итого 合计 合計")
UNIT = words("usd eur gbp jpy chf unit units percent % yyyy mm dd shares kg")

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "jänner feber mrz avril mei juin juil août set okt nov des",
    "janvier février mars avril mai juin juillet aout septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "januari februari maart april maj juni juli augustus september oktober november december",
    "jan fevr mrt apr mai jun jul agu sep okt nov dec",
    "styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad "
    "grudzień",
    "ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık",
    "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
)


def _month_numbers() -> dict[str, int]:
    by_word = defaultdict(set)
    for language in _MONTH_NAMES:
        for number, name in enumerate(language.split(), 1):
            for length in (3, 4, 5, len(name)):
                by_word[name[:length]].add(number)
    return {name: min(numbers) for name, numbers in by_word.items() if len(numbers) == 1}


#: Month names and their unambiguous abbreviations, in lower case.
MONTH_NUMBERS = _month_numbers()


def part_of_year(name: str) -> tuple[int, int] | None:
    """For a name such as Feb, M02 or Qtr2: how many such parts a year has, and which this is."""
    text = name.strip(" .").casefold()
    if text in MONTH_NUMBERS:
        return 12, MONTH_NUMBERS[text]
    if match := re.fullmatch(r"(?:m|month) ?(0?[1-9]|1[0-2])", text):
        return 12, int(match[1])
    match = re.fullmatch(
        r"(?:q|t|qtr|quarter)\.? ?0?([1-4])|([1-4])(?:st|nd|rd|th)? ?(?:q|qtr|quarter)", text
    )
    return (4, int(match[1] or match[2])) if match else None
