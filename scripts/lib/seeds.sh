# shellcheck shell=bash
# What the fuzzer starts from. Each function writes valid inputs to ./corpus and words to ./dictionary.

# One input for each argument, with printf's escapes.
inputs() {
  local number=0 input
  for input; do
    number=$((number + 1))
    printf '%b' "$input" >"corpus/seed-$number"
  done
}

# libFuzzer takes bytes outside ASCII only as escapes.
words() {
  printf '"%s"\n' "$@" | perl -pe 's/[\x80-\xff]/sprintf "\\x%02x", ord $&/ge' >dictionary
}

seed_zone() {
  inputs \
    'P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<\nL898902C36UTO7408122F1204159ZE184226B<<<<<10' \
    'V<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<\nL8988901C4XXX4009078F96121096ZE184226B<<<<<<' \
    'I<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<\nD231458907UTO7408122F1204159<<<<<<<6' \
    'IDUTO123456789<07<<<<<<<<<<<<<\n7408122F1204159UTO<<<<<<<<<<<6\nERIKSSON<<ANNA<MARIA<<<<<<<<<<' \
    "X1234567\nO'Brien-Núñez\nZoë"
  words '<' '<<' '<<<<<<' UTO 000000 é ß 漢 '\x0A'
}

seed_dates() {
  inputs 1990-01-02 01/02/1990 25.02.03 19900102 '12 JAN/JANV 74' 'March 3rd, 1961' 1961年3月14日 \
    '1/2/1990 12:00 AM' 2016-12-31T23:59:60.5Z '2026-05-13T12:00:00 02:00' 2026-03-08T00:30 \
    '2011-12-30\n2026-05-13T10:00:00.000001500+14:00' +10000-01-01T00:00Z
  words 0000 1800 2199 9998 9999 02-29 T23:59:60 .999999999 +23:59 -23:59 Z FEB september \
    monday unknown 年 月 ٣ −
}

seed_ids() {
  inputs 6765a1f0c3d94e7b8a215f06 id_6765a1f0c3d94e7b8a215f06 6765a1f0-c3d9-804e-807b-8a215f060000
  words id_ addr_ factor_ tnt_ urn:uuid: '{' '}' é
}

seed_watchlists() {
  local null='-0- ,-0- ,-0- ,-0- ,-0- ,-0- ,-0- '
  local sdn="7,\"VEXMOOR, Zoltar\",\"individual\",\"ONE] [TWO\",$null,\"DOB 14 Mar 1961; alt. DOB circa 1958 to 1960; a.k.a. 'ZED';\"\r\n"
  inputs "$sdn" \
    "$sdn"'\f7,1,"aka","QUILL, Z.",-0- \r\n\f7,2,-0- ,"Port","Utopia",-0- \r\n\f7,"DOB 1962."\r\n' \
    'id,full_name,date_of_birth,aliases,type,notes\n1,Avery Specimen,1980-12-31,Ave; Av,person,"A ""b""\nc"\n' \
    'sep=;\nA title\nSurname;Given name;DOB\nN\xFA\xF1ez;Zo\xEB;25/12/1980|c. 1970-1975\n' \
    '\xFF\xFEn\x00a\x00m\x00e\x00\n\x00A\x00\n\x00' \
    '<?xml version="1.0" encoding="UTF-8"?><CONSOLIDATED_LIST><INDIVIDUALS><INDIVIDUAL>
<REFERENCE_NUMBER>UTi.1</REFERENCE_NUMBER><FIRST_NAME>Zoltar &amp; Co</FIRST_NAME>
<INDIVIDUAL_ALIAS><QUALITY>Low</QUALITY><ALIAS_NAME>Zed (Зед); Z</ALIAS_NAME></INDIVIDUAL_ALIAS>
<INDIVIDUAL_DATE_OF_BIRTH><DATE>1961-03-14</DATE><NOTE>Approx 1960</NOTE></INDIVIDUAL_DATE_OF_BIRTH>
</INDIVIDUAL></INDIVIDUALS></CONSOLIDATED_LIST>'
  words '\x0C' '\x0D\x0A' '\"' '=\"' '\xEF\xBB\xBF' -0- vessel aircraft entity 'DOB ' ' to ' circa \
    "f.k.a. '" first_name middle_name last_name '<ENTITY>' '</ENTITY>' '<ENTITY_ALIAS/>' \
    '<YEAR>1961</YEAR>' '<FROM_YEAR>1961</FROM_YEAR>' '<TO_YEAR>1965</TO_YEAR>' '<![CDATA[' ']]>' \
    '&#x41;' '<!DOCTYPE a [' '<!--' '-->' shift_jis é 漢
}

seed_queries() {
  inputs '{}' '{"keywords":"anna","page":2,"pageSize":100,"sortField":"asc","sortOrder":"desc"}' \
    '{"filters":{"status":["asc",""],"createdAt_start":"2026-03-08","createdAt_end":"2026-05-13T10:00:00Z"}}'
  words '\"page\":' '\"pageSize\":' '\"filters\":' '\"customerId\":' '\"userId\":' 4294967295 null \
    '\\u0000' '\\ud800' createdAt_start createdAt_end 9998-12-31 T23:59:60
}
