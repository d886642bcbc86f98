// What headers and labels mean, as publishers and analysts write them. All patterns are for `nameKey`s.
import { nameKey } from '../geography/regions.js';

/** The place of the first pattern that fits, or Infinity. */
export function rankIn(patterns: RegExp[], key: string): number {
  const rank = patterns.findIndex((pattern) => pattern.test(key));
  return rank < 0 ? Infinity : rank;
}

export const DATE = [
  /^(date|dates|datum|data|fecha|daterep|datereported|report(ed|ing)?date|meldedatum)$/,
  /^(year|iso|epi|mmwr)?week|^kw$|woche|semaine|semana|^se$/,
  /date|datum|fecha|onset|^dt|^data|^(day|tag|jour|dia|giorno|time|timestamp|timevalue|period|(year)?month|monat|mes|mois)$/,
];
export const WEEK =
  /week|woche|semaine|semana|settimana|^(kw|se|ew|(epi|mmwr|cdc|iso)?wk|yrwk|sem(not|pri|epi))$|^(iso|mmwr)yw$/;
export const MONTH = /month|monat|^(mois|mes|mese|anomes)$/;
export const SEASON = /^(flu|influenza)?(season|saison|temporada)$/;
export const PERIOD_START = /start|begin|commenc|weekof|^wc$|from$|inicio|dataini|debut/;
export const PERIOD_END = /end(ing|ed|e|date|day)?$|ending|endof|(date|week|period)to$|^to(date)?$|fin$/;
export const MMWR = /mmwr|cdc|semanaepi|^se$|^sem(not|pri|epi)$/;
export const ISO = /^iso|isoweek|isoyear|^kw$|woche|semaine|settimana/;
/** MMWR in the Americas, but ISO in much of Africa. */
export const LIKELY_MMWR = /epi|semana|^ew$/;
export const NUMBERED_DAY =
  /^(days?|t|time|tag|jour|dia|giorno|day(no|nr|num|number|index)|days?(since|of(?!week|month)).*|(outbreak|onset|study)day)$/;
/** The parts of a date that has a column for each. */
export const DATE_PARTS = {
  year: /^((current)?(iso|epi|epidemiological|mmwr|cdc|morbidity|surveillance|report(ing)?|calendar)?(year|yr)|(melde)?jahr|annee|anno|(nu)?ani?o(epi.*)?)$/,
  month: /^(month|monat|mois|mes|mese)$/,
  day: /^(day|tag|jour|dia|giorno)$/,
  week: /^((iso|epi|epidemiological|mmwr|cdc|morbidity|surveillance|report(ing)?|calendar)?(week|wk)(no|nr|num|number|ofyear)?|sem|kw|(melde|kalender)?woche|semaine|semana(epi.*)?|se|ew)$/,
};

/** What a date can be the date of, in the order in which a line list's dates are preferred. */
export const EVENTS = {
  onset: /onset|sympt|rash|prodrom|illness|sintoma|sinpri|inisin|erkrank|refdatum|^fis$/,
  specimen: /specimen|sampl|(?<!da|la)test|collect|swab|muestra|coleta|^lab|datelab|prelev/,
  report: /report|^daterep$|notif|confirm|diagnos|melde|entry|announc|declar|regist|fecnot/,
  admission: /admis|admit|hosp|ingreso|interna/,
  infection: /infect|expos/,
  death: /death|died|obito|defunc|muerte/,
};
/** Dates that say nothing of when a case arose. */
export const OTHER_DATE =
  /birth|^dob$|nacim|fec(ha)?nac|nasc|naiss|geburt|outcome|discharge|recover|vacc|travel|modif|updat|isolat/;
/** When the counts of a row were published. */
export const SNAPSHOT =
  /asof|^(data)?(issued?|version|vintage|snapshot|release|revision|publication|published|extract(ion|ed)?|download(ed)?)(date|time|at|on|week)?$|^date(of)?(issued?|published|publication|released?|extract(ion|ed)?)$|datenstand|^pubdate$/;

/** From the largest kind of place to the smallest. */
export const PLACES = [
  /^(country|countries|countryname|countryregion|countriesandterritories|country(area)?territory|nation|land|pays|pais|paese|stato|adm(in)?0(name)?)$/,
  /^(location|locationname|entity)$/,
  /^(countrycode|countryterritorycode|iso|isocode|iso2|iso3|geoid|geo)$/,
  /^(region|regionname|area|areaname|place|name|territory|regione|denominazioneregione|gebiet|geography|geovalue|reportingarea|geographicaggregation)$/,
  /^(state|statename|province|provincename|provincestate|provincia|bundesland|canton|kanton|subregion1?|adm(in)?1(name)?|prefecture|departamento|entidad|(sg)?uf)$/,
  /^((county|district|city)(name)?|adm(in)?2(name)?|subregion2|metroarea|kreis|landkreis|town|municipality|departement|denominazioneprovincia|municipio|distrito|comuna|healthzone)$/,
];
/** Columns that give a place by its code. */
export const PLACE_CODE =
  /fips|^(iso(code|2|3)?|geoid|geocode|ags|ubigeo|ibge(code)?|nuts\d?(code)?|abbreviation|code|id(landkreis|bundesland))$|^(country(territory)?|location|region|area|geography|state|province|county|district|bundesland|landkreis)(code|id|abbr|abbreviation|iso\d?)$/;
/** A column "region" may also have the part of the world that a country lies in. */
export const WORLD_REGION =
  /europ|asia|afri[ck]|ameri[ck]|oceania|pacific|mediterr|caribbean|middleeast|world|global|^(eur|afr|amr|emr|sear|wpr)o?$|^(eu|eea|eueea|paho)$/;
export const LAST_COUNTRY_RANK = 2;
export const FIRST_PROVINCE_RANK = 4;

const OTHER_MEASURE =
  /death|dead|died|tod(?!ate)|dece|fatal|mort|recover|cured|active|test(s|ed)|specimens|samples|hosp|icu|^(?!.*case).*vacc|rate|ratio|per(million|1|cap|cent|mille)|100k|smooth|avg|average|mean|ma\d|^[uo]gpi|lower|upper|probable|suspect|positivity|reinfect|\d(d|tag)|rolling|biweekly|(case|patient)id$|pct|proportion|prop(ed|$)|share/;
export const CASES =
  /case|confirm|positiv|infect|inciden|falle|faelle|^fall|anzahlfall|casos|casi|^(nouveaux)?cas(confirmes|cumules)?$|^pos$|gevallen|detections|notifications/;
const VAGUE =
  /^(new|daily|weekly|total|cumulative|cum)?(count|counts|value|number|n|anzahl|reported)?$|^(observation|observed|(count|metric|obs)value|currentweek|freq|frequency|cantidad|conteo)$/;
export const SHARE = /percent|pct|prop|share|positivity|fraction|anteil|porcentaje/;
/** Headers that speak of cases, and count only some of them or something else. */
export const NOT_ALL_CASES = /vacc|severe|grave|pa?ediatric|expected|predicted|contact|obito|fallecid|muert/;
/** The rest of those who were examined. */
export const NOT_ILL = /negativ|control|discard|pending|^well$|healthy|^no[nt]?(ill|case)/;
/** Words that leave a count one of cases, but of several days. */
export const ROLLING = /\d(d|tag)|rolling|avg|average|mean|smooth|ma\d|biweekly/g;
export const POSITIVE_TESTS =
  /^(new|daily|total|num|n)?(positive(tests|specimens|samples)|(tests?|tested|specimens|samples)positive)$/;
export const ADMISSIONS = /admission|admitted|newadm|hospitali[sz]ations|(new|inc.{0,40})hosp/;
export const IMPORTED =
  /^(new|daily|total|cum|cumulative|cases|casos|cas|falle|nb|num|n|is|wk)*(import(?!(ation)?(related|linked|assoc))|travel(assoc|related|acquired|l?ers?|cases|$)|(acquired)?(overseas|abroad)|foreign|ausland)|(?<!non|not)import(ed|ados)(cases)?$/;
export const LOCAL =
  /^(new|daily|total|cum|cumulative|cases|casos|cas|falle|nb|num|n|wk)*(local(?!ity|idad|auth|e$)|lokal|auto[ck]h?t|domestic|indigenous|community|no[nt](imported|travel)|acquiredlocally|inland)|(?<!non|not)local(ly|es)?(acquired)?(cases)?$/;
/** A column that says what each row measures. */
export const MEASURE_NAME =
  /^(target|signal|metric|metricname|indicator|measure|variable|outcome(type)?|datatype|unit|series)$/;
/** A column that says which disease each row is of. */
export const DISEASE = /^(disease|pathogen|virus|condition|label|enfermedad|agravo|krankheit|erreger|maladie)(name)?$/;
export const DAILY =
  /new(?!york|zealand|jersey|mexico|hampshire|south|castle|found)|daily|weekly|neu|nouveau|nuov|nuev|novo|inciden|perday|byday|^pscovid|^(wk|day)inc|^inc(case|hosp|flu|death)|^currentweek$|thisweek$/;
/** Headers that leave no doubt, in the order in which they are preferred. */
export const USUAL_COUNTS = [
  /^(new|daily)(confirmed|reported)?(cases|confirmed|positives?|infections)$|^(cases|confirmed)(new|daily)$/,
  /^(cases|confirmed|confirmedcases|casecount|casos(confirmados)?|cas|casi|fa?e?lle|fallzahl)$/,
];
export const SURELY_CUMULATIVE = /(?<!do)cum|kum|running|todate|ytd/;
export const YEAR_TO_DATE = /ytd|yeartodate/;
/** A total may also be a sum over groups. */
export const CUMULATIVE = new RegExp(`${SURELY_CUMULATIVE.source}|total|gesamt`);
export const DELAY = /delay|lag|verzug|^[dw]\d+$|^(value|cases|count|n)?\d+[dw]$/;
export const EFFORT =
  /^(new|daily|weekly|num|n)?(tests|tested|specimens|samples|swabs)(done|performed|tested|processed)?$/;

// These are for a header's words, with spaces between them.
/** How many are in some state on a day, as against how many entered it. */
export const LEVEL =
  /occup|\b(beds?|betten|camas|lits|census|active|attivi|activos|prevalen\w+|inpatients|ongoing|currently|ventilated|ventilators?|quarantined?|isolation|isolamento)\b|belegt|\bcurrent (?!week|mmwr|year|month)|\b(in|under|on) (hospital|icu|care|treatment|observation)|\bopen cases|\b(icu|hosp|hospital) (patients|cases)|^(terapia intensiva|ricoverati|totale (ospedalizzati|positivi)$)/;
export const PERHAPS_LEVEL = /\b(icu|hosp|rea|patients|hospitali[sz]ed|intensiv\w*|critical|absent)\b/;
export const RATE =
  /\b(rates?|ratio|pct|percent(age)?|prop(ortion)?|share|positivity|fraction|anteil|porcentaje|tasa|taux|inzidenz|copies|gc|conc(entration)?|load|titre)\b|100 ?k|100 ?000|\bper (million|thousand|capita|cent|1000|m?l|g|lit(re|er))\b/;
export const MEAN = /\b(avg|average|mean|smoothed|[sm]?ma\d*|mittel\w*|moyenne|media)\b/;
export const WINDOW =
  /(?<![\d])(?:(?<=\b(?:ma|rolling|roll|moving|last) ?)|(?=\d+ ?(?:d|days?|tage?|j|jours|dias|w|wk|weeks?)\b))([1-9]\d?)(?!\d) ?(\w*)/;
export const COVERAGE =
  /\b(coverage|completeness|reporters|providers|participating)\b|(?<!cases )\breporting$|\bhosp rep$|\b(hosp\w*|sites?|labs?|laboratories|facilit\w+|clinics?|practices|units|districts|counties|sentinels?|cent(re|er)s|n|num|number|pct|percent) (that )?report(ing|ed)?$|\breporting (hosp|site|lab|facilit|clinic|practice|unit|district|count|cent|rate)|^(n |num |number |number of )?(hospitals|sites|facilities|labs|clinics|practices|sentinels)$/;

export const POPULATION =
  /^(population|pop|popdata|einwohner|einwohnerzahl|bevolkerung|inhabitants|poblacion|popolazione|people)(\d{4}|size)?$/;
export const ACTIVE = /^(active|activecases|totalepositivi|currentcases)$/;
export const RECOVERED = /^(total|cumulative)?(recovered|recoveries|cured)$/;
export const DEATHS = /^(total|cumulative)?(deaths|dead)$/;
/** Numbers that are no measurement. */
export const INCIDENTAL =
  /^(|x|id|index|no|nr|row|unnamed\d*|uid|code\d?|fips|lat|latitude|long?|longitude|year|month|day|week|weekday|lag|epiweek|mmwr(year|week)|iso(year|week)|stderr|samplesize|spans|version|missing(value|stderr|samplesize))$/;

/** 0 for a header that names cases, 1 for one that could, and Infinity for any other. */
export function caseRank(key: string): number {
  if (OTHER_MEASURE.test(key) || ACTIVE.test(key) || /^variazione|^casi(da|testati)/.test(key)) return Infinity;
  return CASES.test(key) ? 0 : key && VAGUE.test(key) ? 1 : Infinity;
}

export function namesOtherMeasure(key: string): boolean {
  return OTHER_MEASURE.test(key);
}

export const AGE = /^ages?$|^age(gr|band|cl|range|cat|cohort|years)|agegroup$|^alter(sgr|skl|$)|^(eta|edad)$/;
/** Columns that split the same people into groups, which can be added up. */
export const GROUPING = new RegExp(`${AGE.source}|^sex|gender|geschlecht|^sesso$|ethnic|^race|^(group|stratum)$|fips`);
export const GROUP_LABEL =
  /^(?!\d{4}-\d|\d\d?-\d\d?-\d)([mfwud]|male|female|men|women|other|unknown|total|all|a?\d+\s*([-–]|to)\s*a?\d+.*|[<>]=?\s*\d+|a?\d+\+|)$/i;
export const MALE = /^(m|males?|m[ae]n|boys|mannlich|manner|h|hommes?|hombres?|masculino?|maschi[o]?)$/;
export const FEMALE = /^([fw]|females?|wom[ae]n|girls|weiblich|frauen|femmes?|mujer(es)?|fem[ie]nino?|femmin[ae])$/;
/** The cases that the other groups of a breakdown lack. */
export const REMAINDER =
  /^([udx]|na|unk|divers|others?|autres?|otros?)$|^(un|not|non)(known|specified|stated|defined|assigned|reported|available|classified|determined|binary)|unknown|unbekannt|inconnu|desconocid|ignorado|missing|pending|investigat/;
export const TOTAL =
  /^(total|totals|totale|all|allages|allgroups|both|bothsexes|overall|sum|summe|gesamt|insgesamt|alle|tous|t|national|nationwide|grandtotal|persons|allpersons|ambos|ambossexos|todos|ensemble|totaal)$/;

export const YES = /^(true|t|yes|y|ja|oui|s[ií]|sim|1)$/i;
export const NO = /^(false|f|no|n|nein|non|n[aã]o|0)$/i;

/** Headers that number or name a case, and those that point to another case. */
export const CASE_ID =
  /^(case|patient|person|subject|record|individual|sample|specimen|episode|fall|caso|paciente|patienten)(id|no|nr|num|number|nummer|code|identifier|ref)$|^(id(de)?(caso|case|patient|paciente|registro)|epid|epidnumber|mrn|nhsnumber|nunotific)$/;
export const ROW_ID =
  /^([pu]?id|uuid|no|nr|case|caso|patient|person|record|serial|sn|num|numero|nummer|codigo|uniquekey)$/;
/** What says who a person is. It never reaches an output. */
export const IDENTITY =
  /^(name|nom|nombres?|nome)$|^(first|last|full|sur|family|given|patient|case)name|address|street|phone|email|birth|^dob$|initials|apellido|^(vor|nach)name$|^prenom$|sobrenome|^(nm|nome|nombre)(d[eo]l?)?pacient|geburtsdatum|(fecha|data|date|dt)(de)?(nacim|nasc|naiss)|passport|^ssn$/;
/** Headers over the names of people, if their cells are text. */
export const PERSON = /^(first|last|forename|patient|paciente|person|student|pupil|resident|guest|employee)$/;
/** What only a person has, and a count does not. */
export const OF_A_PERSON =
  /^(infector|infectedby|infectee|sourcecase|indexcase|contactof)|^(outcome|occupation|symptoms?|complications?|generation|household(id)?|familyid|ct(value|blood)?)$/;
/** Numbers that describe a case, and must not be added up. */
export const ATTRIBUTE =
  /^(age|edad|idade|alter)(years?|yrs|months?|inyears)?$|zip|postal|postcode|^(weight|height|wtkg|htcm|bmi|temp(erature)?|[xy]loc|delay)$/;
export const STATUS = /status|classif|result|definition|category|^clasif/;
export const NOT_A_CASE = /^(discard|descart|notacase|noncase|negativ|ruledout|excluded|omit|duplicate)/;

/** The two ends of a route. */
export const FROM = /^(from|origin|source|src|orig|von|departure|i)(country|region|name|code|id)?$/;
export const TO = /^(to|destination|target|dest|dst|nach|arrival|partner|j)(country|region|name|code|id)?$/;

/** Whether the labels of a column say what each row measures, such as cases or deaths. */
export function namesMeasures(labels: string[]): boolean {
  const keys = labels.map(nameKey);
  return keys.some((key) => caseRank(key) === 0) && keys.some(namesOtherMeasure);
}
