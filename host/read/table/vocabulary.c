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
                                         [FIELD_UNATTENDED] = "unattended",
                                         [FIELD_PIN] = "pin"};

const struct headings vocabulary[FIELDS] = {
    [FIELD_JOB] = {.usual = " job jobs jobid jobname jobno jobnr jobnumber ",
                   .vague = " id name j part partid partno partnumber partname order orderid "
                            "orderno ordernumber lot lotid item task ",
                   .foreign = " auftrag auftragsnr auftragsnummer teil ordre commande piece pedido "
                              "orden pieza ordine commessa ordem opdracht zlecenie заказ ",
                   .hints = " order auftrag workorder article artikel product material serial "},
    [FIELD_DURATION] =
        {.usual = " duration dur p pj pi processingtime processtime proctime processing curetime "
                  "curingtime baketime runtime cycletime jobduration ",
         .vague = " time ",
         .foreign =
             " soak soaktime holdtime dwell dwelltime oventime cure cycle dauer laufzeit haltezeit "
             "bearbeitungszeit prozesszeit ofenzeit duree duracion duracao durata duur tid "
             "varaktighet czastrwania длительность 所要時間 処理時間 时长 加工时间 "},
    [FIELD_SIZE] =
        {.usual = " size s sj si jobsize ",
         .vague = " volume area space ",
         .foreign = " grosse groesse volumen flache platzbedarf taille encombrement tamano tamanho "
                    "dimensione ingombro grootte storlek rozmiar размер объем サイズ 尺寸 "},
    [FIELD_DUE] =
        {.usual = " due d dj di duedate duetime dueat dueby dueon datedue duedatetime jobduedate "
                  "deliverydate ",
         .foreign =
             " needdate requireddate termin liefertermin lieferdatum fallig faellig falligkeit "
             "echeance datedecheance datedelivraison vencimiento fechadeentrega entrega scadenza "
             "consegna prazo datadeentrega leverdatum leveransdatum срок 納期 交期 ",
         .hints = " due deliver promis "},
    [FIELD_CAPACITY] = {.usual = " capacity ovencapacity machinecapacity ",
                        .foreign =
                            " furnacecapacity kapazitat kapazitaet capacite capacidad capacidade "
                            "capacita capaciteit kapacitet pojemnosc вместимость 容量 "},
    [FIELD_RELEASE] =
        {.usual =
             " release r rj releasedate releasetime readytime readydate released availablefrom ",
         .vague = " arrival arrivaldate arrivaltime ",
         .foreign =
             " freigabe fruhesterstart verfugbarab disponibilite auplustot disponible disponibile ",
         .hints = " releas earliest notbefore availab ready arriv fruhest verfugbar freigabe "
                  "plustot dispon "},
    [FIELD_DEADLINE] = {.usual = " deadline harddeadline ",
                        .hints = " deadline latest spatest plustard limite "},
    [FIELD_FAMILY] = {.usual = " family recipe recipefamily jobfamily ",
                      .foreign = " rezept rezeptur familie recette famille receta familia ricetta "
                                 "famiglia receita recept receptura рецепт レシピ 配方 ",
                      .hints = " recipe family program profile cycle treatment alloy temperat "
                               "rezept recet ricetta famil "},
    [FIELD_BATCH] = {.usual = " batch batchno batchnumber batchid ", .vague = " load run "},
    [FIELD_FORMAT] = {.usual = " format "},
    [FIELD_OVENS] = {.usual = " oven ovens allowedovens eligibleovens ",
                     .vague = " machine machines furnace furnaces autoclave autoclaves ",
                     .foreign = " ofen four horno forno "},
    [FIELD_WEIGHT] = {.usual = " weight w wj tardinessweight lateweight penalty ",
                      .hints = " priorit "},
    [FIELD_QUANTITY] =
        {.usual = " quantity qty pieces pcs ",
         .hints = " quantit qty qte menge anzahl stuck cantidad aantal count количество 数量 "},
    [FIELD_SECOND_SIZE] = {.usual = " secondsize size2 ",
                           .vague = " mass ",
                           .hints = " gewicht poids peso "},
    [FIELD_STAY] = {.usual =
                        " maxduration maximumduration longeststay maxstay maxtime maximumtime "},
    [FIELD_OVEN] = {.usual = " oven ovens ovenid ovenname ",
                    .vague = " id name machine furnace autoclave ",
                    .foreign = " ofen four horno forno "},
    [FIELD_SECOND_CAPACITY] = {.usual = " secondcapacity capacity2 ",
                               .vague =
                                   " maxweight maximumweight maxmass weightlimit weightcapacity "},
    [FIELD_LAST_FAMILY] = {.usual = " lastfamily lastrecipe currentfamily currentrecipe lastran ",
                           .vague = " family recipe "},
    [FIELD_SHIFTS] = {.usual = " shifts shift openinghours hours "},
    [FIELD_AVAILABLE] = {.usual = " available openings "},
    [FIELD_FROM] = {.usual = " from start begin closedfrom firstday ",
                    .vague = " date day holiday ",
                    .foreign = " von datum du desde dal "},
    [FIELD_TO] = {.usual = " to end until through closeduntil lastday ",
                  .foreign = " bis au hasta al "},
    [FIELD_OBJECTIVE] = {.usual = " objective "},
    [FIELD_UNIT] = {.usual = " unit timeunit "},
    [FIELD_UNATTENDED] = {.usual = " unattended "},
    [FIELD_PIN] = {.usual = " pin pinned "}};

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
