#include "host/read/table/vocabulary.h"

const char *const field_names[FIELDS] = {[FIELD_JOB] = "job",
                                         [FIELD_DURATION] = "duration",
                                         [FIELD_SIZE] = "size",
                                         [FIELD_DUE] = "due",
                                         [FIELD_CAPACITY] = "capacity",
                                         [FIELD_RELEASE] = "release",
                                         [FIELD_DEADLINE] = "deadline",
                                         [FIELD_FAMILY] = "family",
                                         [FIELD_BATCH] = "batch",
                                         [FIELD_FORMAT] = "format",
                                         [FIELD_OVENS] = "oven",
                                         [FIELD_WEIGHT] = "weight",
                                         [FIELD_QUANTITY] = "quantity",
                                         [FIELD_SECOND_SIZE] = "second-size",
                                         [FIELD_STAY] = "max-duration",
                                         [FIELD_OVEN] = "oven",
                                         [FIELD_SECOND_CAPACITY] = "second capacity",
                                         [FIELD_LAST_FAMILY] = "family",
                                         [FIELD_SHIFTS] = "shifts",
                                         [FIELD_AVAILABLE] = "available",
                                         [FIELD_FROM] = "from",
                                         [FIELD_TO] = "to",
                                         [FIELD_OBJECTIVE] = "objective",
                                         [FIELD_UNIT] = "unit",
                                         [FIELD_UNATTENDED] = "unattended"};

const struct headings vocabulary[FIELDS] = {
    [FIELD_JOB] = {" job jobs jobid jobname jobno jobnr jobnumber ",
                   " id name j part partid partno partnumber partname order orderid orderno "
                   "ordernumber lot lotid item task ",
                   " auftrag auftragsnr auftragsnummer teil ordre commande piece pedido orden "
                   "pieza ordine commessa ordem opdracht zlecenie заказ ",
                   " order auftrag workorder article artikel product material serial "},
    [FIELD_DURATION] =
        {" duration dur p pj pi processingtime processtime proctime processing curetime curingtime "
         "baketime runtime cycletime jobduration ",
         " time ",
         " soak soaktime holdtime dwell dwelltime oventime cure cycle dauer laufzeit haltezeit "
         "bearbeitungszeit prozesszeit ofenzeit duree duracion duracao durata duur tid varaktighet "
         "czastrwania длительность 所要時間 処理時間 时长 加工时间 "},
    [FIELD_SIZE] = {" size s sj si jobsize ", " volume area space ",
                    " grosse groesse volumen flache platzbedarf taille encombrement tamano tamanho "
                    "dimensione ingombro grootte storlek rozmiar размер объем サイズ 尺寸 "},
    [FIELD_DUE] =
        {" due d dj di duedate duetime dueat dueby dueon datedue duedatetime jobduedate "
         "deliverydate ",
         NULL,
         " needdate requireddate termin liefertermin lieferdatum fallig faellig falligkeit "
         "echeance datedecheance datedelivraison vencimiento fechadeentrega entrega scadenza "
         "consegna prazo datadeentrega leverdatum leveransdatum срок 納期 交期 ",
         " due deliver promis "},
    [FIELD_CAPACITY] = {" capacity ovencapacity machinecapacity ", NULL,
                        " furnacecapacity kapazitat kapazitaet capacite capacidad capacidade "
                        "capacita capaciteit kapacitet pojemnosc вместимость 容量 "},
    [FIELD_RELEASE] =
        {" release r rj releasedate releasetime readytime readydate released availablefrom ",
         " arrival arrivaldate arrivaltime ",
         " freigabe fruhesterstart verfugbarab disponibilite auplustot disponible disponibile ",
         " releas earliest notbefore availab ready arriv fruhest verfugbar freigabe plustot "
         "dispon "},
    [FIELD_DEADLINE] = {" deadline harddeadline ", NULL, NULL,
                        " deadline latest spatest plustard limite "},
    [FIELD_FAMILY] = {" family recipe recipefamily jobfamily ", NULL,
                      " rezept rezeptur familie recette famille receta familia ricetta famiglia "
                      "receita recept receptura рецепт レシピ 配方 ",
                      " recipe family program profile cycle treatment alloy temperat rezept recet "
                      "ricetta famil "},
    [FIELD_BATCH] = {" batch batchno batchnumber batchid ", " load run "},
    [FIELD_FORMAT] = {" format "},
    [FIELD_OVENS] = {" oven ovens allowedovens eligibleovens ",
                     " machine machines furnace furnaces autoclave autoclaves ",
                     " ofen four horno forno "},
    [FIELD_WEIGHT] = {" weight w wj tardinessweight lateweight penalty ", NULL, NULL, " priorit "},
    [FIELD_QUANTITY] =
        {" quantity qty pieces pcs ", NULL, NULL,
         " quantit qty qte menge anzahl stuck cantidad aantal count количество 数量 "},
    [FIELD_SECOND_SIZE] = {" secondsize size2 ", " mass ", NULL, " gewicht poids peso "},
    [FIELD_STAY] = {" maxduration maximumduration longeststay maxstay maxtime maximumtime "},
    [FIELD_OVEN] = {" oven ovens ovenid ovenname ", " id name machine furnace autoclave ",
                    " ofen four horno forno "},
    [FIELD_SECOND_CAPACITY] = {" secondcapacity capacity2 ",
                               " maxweight maximumweight maxmass weightlimit weightcapacity "},
    [FIELD_LAST_FAMILY] = {" lastfamily lastrecipe currentfamily currentrecipe lastran ",
                           " family recipe "},
    [FIELD_SHIFTS] = {" shifts shift openinghours hours "},
    [FIELD_AVAILABLE] = {" available openings "},
    [FIELD_FROM] = {" from start begin closedfrom firstday ", " date day holiday ",
                    " von datum du desde dal "},
    [FIELD_TO] = {" to end until through closeduntil lastday ", NULL, " bis au hasta al "},
    [FIELD_OBJECTIVE] = {" objective "},
    [FIELD_UNIT] = {" unit timeunit "},
    [FIELD_UNATTENDED] = {" unattended "}};

const char clock_headings[] = " time timeofday hour clock uhrzeit zeit uhr heure hora ora orario "
                              "tijd tid klockan godzina время 時刻 時間 时间 ";
const char unit_words[] = " unit units uom um timeunit einheit zeiteinheit me unite unidad unidade "
                          "unita eenheid enhet jednostka ед 単位 单位 ";
const char note_headings[] = " note notes comment comments remark remarks bemerkung notiz "
                             "kommentar remarque commentaire nota notas ";

const char total_words[] = " total totals subtotal subtotals grandtotal sum sums subsum overall "
                           "result summe gesamt insgesamt ergebnis "
                           "zwischensumme gesamtsumme teilsumme endsumme gesamtergebnis "
                           "teilergebnis zwischenergebnis zwischentotal ubertrag "
                           "totaux somme soustotal totalgeneral resultat suma totales totale "
                           "totali subtotale somma totalecomplessivo "
                           "totalgeral soma totaal subtotaal eindtotaal som summa delsumma "
                           "totalsumma totalt ialt yhteensa razem ogolem "
                           "celkem soucet mezisoucet spolu osszesen osszeg vegosszeg toplam "
                           "aratoplam geneltoplam ukupno συνολο "
                           "итого итог всего сумма разом всього ";
const char total_endings[] = " 合計 小計 総計 集計 合计 小计 总计 總計 汇总 합계 소계 총계 ";
