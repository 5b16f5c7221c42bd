#include "host/read/units.h"

#include "host/read/words.h"

#include <stdio.h>
#include <string.h>

/* Masses are in 10 µg, lengths in 0.1 mm, areas in 0.01 mm² and volumes in 0.001 mm³, of which
 * pounds and inches are whole multiples. A "ton" could be three things, and so is unknown. */
static const struct {
    enum measure measure;
    int64_t factor;
    const char *symbol, *names;
} units[] = {
    {TIME, 1, "s",
     " s sec secs second seconds sek sekunde sekunden seconde secondes seconden secondi seg "
     "segundos sekund sekunder с сек 秒 초 "},
    {TIME, MINUTE, "min",
     " m min mins minute minutes mn minuten minuto minutos minuti minut minuty minuter minutter "
     "minuuttia perc dk dakika мин минут минуты хв 分 分間 分钟 分鐘 분 "},
    {TIME, HOUR, "h",
     " h hr hrs hour hours std stdn stunde stunden heure heures hora horas hs ora ore u uur uren "
     "tim timme timmar timer tuntia godz godzin godziny hod hodin hodiny saat ч час часа часов "
     "часы год 時間 小时 小時 시간 "},
    {TIME, DAY, "d",
     " d day days tag tage tagen j jour jours dia dias gg giorno giorni dag dage dagen dagar dager "
     "dni dny gun д дн дни дня дней сут 日 日間 天 일 "},
    {TIME, 7 * DAY, "weeks",
     " w wk wks week weeks woche wochen semaine semaines semana semanas settimane weken veckor нед "
     "週 周 "},
    {MASS, 100000, "g", " g gr gram grams gramm grammes gramos г 克 "},
    {MASS, 100000000, "kg",
     " kg kgs kilo kilos kilogram kilograms kilogramm kilogrammes kilogramos кг 千克 公斤 "},
    {MASS, 100000000000, "t",
     " t mt tonne tonnes tonnen tonelada toneladas tonnellate metricton metrictons т тонн 吨 "
     "トン "},
    {MASS, 45359237, "lb", " lb lbs pound pounds "},
    {LENGTH, 10, "mm", " mm мм "},
    {LENGTH, 100, "cm", " cm см "},
    {LENGTH, 10000, "m", " m metre metres meter meters lfm м "},
    {LENGTH, 254, "in", " in inch inches "},
    {LENGTH, 3048, "ft", " ft foot feet "},
    {AREA, 100, "mm²", " mm2 "},
    {AREA, 10000, "cm²", " cm2 sqcm см2 "},
    {AREA, 1000000, "dm²", " dm2 "},
    {AREA, 100000000, "m²", " m2 sqm qm mq squaremetres squaremeters м2 "},
    {AREA, 64516, "in²", " in2 sqin squareinches "},
    {AREA, 9290304, "ft²", " ft2 sqft squarefeet "},
    {VOLUME, 1000, "mm³", " mm3 "},
    {VOLUME, 1000000, "ml", " ml cm3 cc ccm мл "},
    {VOLUME, 1000000000, "l", " l ltr litre litres liter liters litri litros dm3 л "},
    {VOLUME, 1000000000000, "m³", " m3 cbm cubicmetres cubicmeters м3 "},
    {VOLUME, 16387064, "in³", " in3 cuin cubicinches "},
    {VOLUME, 28316846592, "ft³", " ft3 cuft cubicfeet "}};

struct unit unit_named(const char *text, bool of_time) {
    struct unit unit = {0};
    char name[WORD_BYTES];
    join_words(text, name);
    for (int u = 0; u < COUNT_OF(units) && !unit.measure; u++)
        if ((units[u].measure == TIME) == of_time && word_among(name, units[u].names)) {
            unit = (struct unit){.measure = units[u].measure, .factor = units[u].factor};
            snprintf(unit.name, sizeof unit.name, "%s", units[u].symbol);
        }
    return unit;
}

bool is_weak_unit(const char *word) {
    return word_among(word, " m u j w g l t in с д г л м т tag dag ora ore perc dia mt gr cc ");
}

struct unit unknown_unit(const char *name) {
    struct unit unit = {.measure = UNKNOWN_MEASURE, .factor = 1};
    snprintf(unit.name, sizeof unit.name, "%s", name);
    return unit;
}

static void singular(const struct unit *unit, char name[WORD_BYTES]) {
    join_words(unit->name, name);
    size_t length = strlen(name);
    name[length - (length > 2 && name[length - 1] == 's')] = '\0';
}

bool same_unit(const struct unit *a, const struct unit *b) {
    char first[WORD_BYTES], second[WORD_BYTES];
    if (a->measure != UNKNOWN_MEASURE || b->measure != UNKNOWN_MEASURE)
        return a->measure == b->measure && a->factor == b->factor;
    singular(a, first);
    singular(b, second);
    return strcmp(first, second) == 0;
}

int64_t unit_seconds(const char *word) {
    int64_t seconds = unit_named(word, true).factor;
    return seconds <= DAY && !text_among(word, " m u j ") ? seconds : 0;
}

kiln_code amount_parse(const char *text, const char *what, enum decimal_mark mark,
                       bool doubt_points, struct fraction *amount, struct unit *unit) {
    char number[WORD_BYTES];
    size_t length = is_digits(text) ? 0 : numeral_length(text);
    if (length == 0 || !text[length] || length >= sizeof number)
        return numeral_parse(text, what, mark, doubt_points, amount);
    struct unit own = unit_named(text + length, false), other = unknown_unit(text + length);
    if (!own.measure && !same_unit(&other, unit))
        return numeral_parse(text, what, mark, doubt_points, amount);
    *unit = own.measure ? own : *unit;
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    return numeral_parse(number, what, mark, doubt_points, amount);
}

kiln_code amount_convert(struct unit *shared, const struct unit *own, const char *what,
                         bool is_capacity, double largest, struct fraction *amount) {
    if (own->measure && !shared->measure) {
        *shared = *own;
        shared->assumed = largest > 0;
    }
    if (!own->measure || same_unit(shared, own))
        return KILN_OK;
    if (shared->assumed)
        return BAD_INPUT("the %s is in %s and others are in %s, so the capacity needs its unit, as "
                         "in --capacity \"10 %s\"",
                         what, own->name, shared->name, shared->name);
    if (own->measure != shared->measure || own->measure == UNKNOWN_MEASURE)
        return BAD_INPUT("the %s is in %s, which kiln cannot convert to the capacity's %s; if the "
                         "heading misleads, give --column-unit COLUMN=UNIT",
                         what, own->name, shared->name);
    double value = fraction_value(*amount) * (double)own->factor / (double)shared->factor;
    int64_t scale = 1, common = greatest_divisor(own->factor, shared->factor);
    while (scale < 1000000 && MAX(largest, value) * (double)scale <= 1e7)
        scale *= 10;
    if (!fraction_times(amount, own->factor / common, shared->factor / common))
        return BAD_INPUT("the %s is too large, or has too many decimals, to convert to %s", what,
                         shared->name);
    if (amount->denominator > scale) {
        wide scaled = (wide)amount->numerator * scale + (is_capacity ? 0 : amount->denominator - 1);
        *amount = (struct fraction){(int64_t)(scaled / amount->denominator), scale};
    }
    return KILN_OK;
}
