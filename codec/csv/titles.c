/* The titles of columns. They are compared without case, accents, spaces, punctuation and digits,
 * which also makes a Russian й an и. */
#include <string.h>

#include "codec/csv/columns.h"
#include "codec/text/ascii.h"
#include "codec/text/utf8.h"

enum {
    ORDINAL_DIGITS = 2 /* any more make the title unknown */
};

static const struct meaning {
    const char *titles; /* with a space before and after each */
    enum column_role role;
    enum form_field field;
    enum form_address_part part;
    const char *label;
} meanings[] = {
    { " name names fullname displayname contact contactname contactperson person nom nomcomplet "
      "nomaafficher nombre nombrecompleto nome nomecompleto naam anzeigename ansprechpartner imie имя фио "
      "姓名 氏名 名前 الاسم ",
      COLUMN_VALUE, FORM_NAME },
    { " nameprefix prefix salutation anrede civilite tratamiento обращение ", COLUMN_VALUE, FORM_PREFIX },
    { " firstname first givenname forename vorname prenom voornaam primeironome 名 ", COLUMN_VALUE,
      FORM_GIVEN_NAME },
    { " middlename additionalname weiterevornamen deuxiemeprenom segundonombre secondonome segundonome "
      "отчество ",
      COLUMN_VALUE, FORM_ADDITIONAL_NAME },
    { " lastname last familyname surname nachname familienname nomdefamille apellido apellidos cognome "
      "sobrenome apelido tussenvoegsel achternaam nazwisko фамилия 姓 ",
      COLUMN_VALUE, FORM_FAMILY_NAME },
    { " namesuffix suffix suffixe sufijo ", COLUMN_VALUE, FORM_SUFFIX },
    { " nickname nicknames spitzname surnom apodo ", COLUMN_VALUE, FORM_NICKNAMES },
    { " phone phones phonevalue phonenumber phoneno number tel telno telephone telephonenumber "
      "contactnumber contactno msisdn landline telefon telefonnummer rufnummer nummer telnr telefono "
      "telefone numero numerodetelephone telefoon telefoonnummer телефон номер 电话 電話 電話番号 الهاتف ",
      COLUMN_VALUE, FORM_NUMBERS },
    { " mobile cell gsm mobilnr handynr portable movil ", COLUMN_VALUE, FORM_NUMBERS, .label = "cell" },
    { " fax faxnumber faxnummer telecopie факс ", COLUMN_VALUE, FORM_NUMBERS, .label = "fax" },
    { " companymainphone ", COLUMN_VALUE, FORM_NUMBERS, .label = "work main" },
    { " assistantsphone ", COLUMN_VALUE, FORM_NUMBERS, .label = "Assistant" },
    { " callback radiophone isdn ttytddphone telex ", COLUMN_VALUE, FORM_NUMBERS, .label = "other" },
    { " whatsapp ", COLUMN_VALUE, FORM_NUMBERS, .label = "WhatsApp" },
    { " phonelabel phonetype ", COLUMN_LABEL, FORM_NUMBERS },
    { " email emails emailvalue emailaddress mail emailadresse courriel adressedemessagerie "
      "adresseelectronique correo correoelectronico direcciondecorreoelectronico ",
      COLUMN_VALUE, FORM_EMAILS },
    { " emaillabel emailtype emailtyp ", COLUMN_LABEL, FORM_EMAILS },
    { " uri urivalue sip ", COLUMN_VALUE, FORM_URIS },
    { " urilabel ", COLUMN_LABEL, FORM_URIS },
    { " labels groups group groupmembership categories category kategorien gruppe groupe categorias grupo ",
      COLUMN_VALUE, FORM_GROUPS },
    { " organizationname organization organisation company companyname firma societe organizacion empresa "
      "societa bedrijf организация ",
      COLUMN_VALUE, FORM_ORGANIZATION },
    { " organizationdepartment department dept abteilung departamento ", COLUMN_VALUE, FORM_DEPARTMENT },
    { " organizationtitle jobtitle title position titre ", COLUMN_VALUE, FORM_TITLE },
    { " addressstreet street address streetaddress addressline pobox addresspobox addressextendedaddress "
      "strasse adresse rue calle ",
      COLUMN_PART, FORM_ADDRESSES, FORM_STREET },
    { " addresscity city town ort ville ciudad ", COLUMN_PART, FORM_ADDRESSES, FORM_CITY },
    { " addressregion region state county province bundesland provincia ", COLUMN_PART, FORM_ADDRESSES,
      FORM_REGION },
    { " addresspostalcode postalcode postcode zip zipcode postleitzahl plz codepostal codigopostal ",
      COLUMN_PART, FORM_ADDRESSES, FORM_POSTAL_CODE },
    { " addresscountry country countryregion land landregion pays paysregion pais ", COLUMN_PART,
      FORM_ADDRESSES, FORM_COUNTRY },
    { " addresslabel addresstype ", COLUMN_LABEL, FORM_ADDRESSES },
    { " website websitevalue webpage url webseite pageweb paginaweb ", COLUMN_VALUE, FORM_URLS },
    { " websitelabel websitetype ", COLUMN_LABEL, FORM_URLS },
    { " birthday birthdate dateofbirth dob geburtstag geburtsdatum anniversaire datedenaissance cumpleanos ",
      COLUMN_VALUE, FORM_BIRTHDAY },
    { " birthyear geburtsjahr ", COLUMN_BIRTH_YEAR, FORM_BIRTHDAY },
    { " birthmonth geburtsmonat ", COLUMN_BIRTH_MONTH, FORM_BIRTHDAY },
    { " anniversary jahrestag ", COLUMN_VALUE, FORM_ANNIVERSARY },
    { " notes note comment comments remarks notizen bemerkung notas ", COLUMN_VALUE, FORM_NOTE },
    { " members ", COLUMN_VALUE, FORM_MEMBERS },
    { " uid ", COLUMN_UID },
    { " kind ", COLUMN_KIND },
    { " addressformatted emaildisplayname emailangezeigtername fileas initials priority prioritat private "
      "privat sensitivity organizationtype ",
      COLUMN_NEEDLESS },
};

/* Words that stand before or after the title of a number or an address, or alone for a number. */
static const struct qualifier {
    const char *label, *words;
} qualifiers[] = {
    { "home", "home personal private privat domicile particular casa thuis домашнии" },
    { "work", "work business office geschaftlich dienstlich bureau professionnel deltrabajo trabajo ufficio "
              "comercial werk рабочии" },
    { "cell", "mobile mobiel mobil cell cellular cellulare celular gsm handy portable movil мобильныи "
              "сотовыи переноснои 手机 携帯" },
    { "pager", "pager" },
    { "car", "car" },
    { "other", "other weiteres autre otro" },
    { "", "primary secondary main general alternative alternate alt second primare sekundare" },
};

static struct column look_up(struct arena *mem, struct bytes word)
{
    const char *spaced = arena_printf(mem, " %s ", arena_text(mem, word));
    for (const struct meaning *row = meanings; row < meanings + COUNT_OF(meanings); row++)
        if (strstr(row->titles, spaced))
            return (struct column){ row->role, row->field, row->part, row->label ? row->label : "" };
    return (struct column){ .role = COLUMN_UNKNOWN, .label = "" };
}

static bool strip_word(struct bytes *title, struct bytes word)
{
    if (bytes_start_with(*title, word))
        *title = bytes_slice(*title, word.len, SIZE_MAX);
    else if (title->len > word.len &&
             bytes_start_with(bytes_slice(*title, title->len - word.len, word.len), word))
        title->len -= word.len;
    else
        return false;
    return true;
}

/* What the title means without one of the qualifier's words, if it has any. */
static struct column look_up_without(struct arena *mem, struct bytes title, const struct qualifier *qualifier)
{
    for (struct bytes words = bytes_of(qualifier->words); words.len > 0;) {
        struct bytes rest = title;
        if (!strip_word(&rest, ascii_take_until(&words, ' ')))
            continue;
        struct column column = look_up(mem, rest.len > 0 ? rest : bytes_of("phone"));
        enum form_kind kind = form_fields[column.field].kind;
        column.is_vague = rest.len == 0;
        if (kind == FORM_LABELLED || kind == FORM_ADDRESS)
            return column;
    }
    return (struct column){ .role = COLUMN_UNKNOWN, .label = "" };
}

static struct column look_up_qualified(struct arena *mem, struct bytes title)
{
    struct column column = look_up(mem, title);
    for (size_t i = 0; i < COUNT_OF(qualifiers) && column.role == COLUMN_UNKNOWN; i++) {
        const char *label = qualifiers[i].label;
        column = look_up_without(mem, title, &qualifiers[i]);
        if (column.role != COLUMN_UNKNOWN)
            column.label =
                arena_printf(mem, "%s%s%s", label, *label && *column.label ? " " : "", column.label);
    }
    return column;
}

struct column column_from_title(struct arena *mem, const char *title)
{
    struct buffer letters = { .mem = mem };
    unsigned ordinal = 0, digits = 0;
    bool ends_in_digit = false;
    for (const char *at = utf8_search_key(mem, title); *at; at++) {
        ends_in_digit = ascii_is_digit(*at);
        if (ends_in_digit && ++digits <= ORDINAL_DIGITS)
            ordinal = ordinal * 10 + (unsigned)(*at - '0');
        else if (ends_in_digit || ascii_is_letter(*at) || (uint8_t)*at > '~')
            buffer_add_byte(&letters, (uint8_t)*at);
    }
    struct column column = look_up_qualified(mem, buffer_bytes(&letters));
    /* "Home Street 2" is a second line, where "Address 2 - Street" is a second address. */
    column.ordinal = column.role == COLUMN_PART && ends_in_digit ? 0 : ordinal;
    return column;
}
