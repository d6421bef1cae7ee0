/* The titles of columns. They are compared without case, accents, spaces, punctuation and digits. */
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
    { " name names fullname displayname contact contactname person nom nombre nome naam ", COLUMN_VALUE,
      FORM_NAME },
    { " nameprefix prefix salutation ", COLUMN_VALUE, FORM_PREFIX },
    { " firstname first givenname forename vorname prenom voornaam ", COLUMN_VALUE, FORM_GIVEN_NAME },
    { " middlename additionalname ", COLUMN_VALUE, FORM_ADDITIONAL_NAME },
    { " lastname last familyname surname nachname nomdefamille apellido apellidos cognome achternaam ",
      COLUMN_VALUE, FORM_FAMILY_NAME },
    { " namesuffix suffix ", COLUMN_VALUE, FORM_SUFFIX },
    { " nickname nicknames ", COLUMN_VALUE, FORM_NICKNAMES },
    { " phone phones phonevalue phonenumber phoneno number tel telno telephone telephonenumber contactnumber "
      "contactno msisdn "
      "telefon telefonnummer nummer telefono numero telefoon ",
      COLUMN_VALUE, FORM_NUMBERS },
    { " mobile cell cellular gsm handy mobil mobiltelefon portable movil ", COLUMN_VALUE, FORM_NUMBERS,
      .label = "cell" },
    { " fax faxnumber ", COLUMN_VALUE, FORM_NUMBERS, .label = "fax" },
    { " companymainphone ", COLUMN_VALUE, FORM_NUMBERS, .label = "work main" },
    { " assistantsphone ", COLUMN_VALUE, FORM_NUMBERS, .label = "Assistant" },
    { " callback radiophone isdn ttytddphone telex ", COLUMN_VALUE, FORM_NUMBERS, .label = "other" },
    { " phonelabel phonetype ", COLUMN_LABEL, FORM_NUMBERS },
    { " email emails emailvalue emailaddress mail emailadresse courriel correo ", COLUMN_VALUE, FORM_EMAILS },
    { " emaillabel emailtype ", COLUMN_LABEL, FORM_EMAILS },
    { " uri urivalue sip ", COLUMN_VALUE, FORM_URIS },
    { " urilabel ", COLUMN_LABEL, FORM_URIS },
    { " labels groups group groupmembership categories category ", COLUMN_VALUE, FORM_GROUPS },
    { " organizationname organization organisation company companyname firma ", COLUMN_VALUE,
      FORM_ORGANIZATION },
    { " organizationdepartment department ", COLUMN_VALUE, FORM_DEPARTMENT },
    { " organizationtitle jobtitle title ", COLUMN_VALUE, FORM_TITLE },
    { " addressstreet street address streetaddress addressline pobox addresspobox addressextendedaddress ",
      COLUMN_PART, FORM_ADDRESSES, FORM_STREET },
    { " addresscity city town ", COLUMN_PART, FORM_ADDRESSES, FORM_CITY },
    { " addressregion region state county province ", COLUMN_PART, FORM_ADDRESSES, FORM_REGION },
    { " addresspostalcode postalcode postcode zip zipcode ", COLUMN_PART, FORM_ADDRESSES, FORM_POSTAL_CODE },
    { " addresscountry country countryregion ", COLUMN_PART, FORM_ADDRESSES, FORM_COUNTRY },
    { " addresslabel addresstype ", COLUMN_LABEL, FORM_ADDRESSES },
    { " website websitevalue webpage url ", COLUMN_VALUE, FORM_URLS },
    { " websitelabel websitetype ", COLUMN_LABEL, FORM_URLS },
    { " birthday birthdate dateofbirth dob geburtstag ", COLUMN_VALUE, FORM_BIRTHDAY },
    { " birthyear ", COLUMN_BIRTH_YEAR, FORM_BIRTHDAY },
    { " birthmonth ", COLUMN_BIRTH_MONTH, FORM_BIRTHDAY },
    { " anniversary ", COLUMN_VALUE, FORM_ANNIVERSARY },
    { " notes note comment comments remarks ", COLUMN_VALUE, FORM_NOTE },
    { " members ", COLUMN_VALUE, FORM_MEMBERS },
    { " uid ", COLUMN_UID },
    { " kind ", COLUMN_KIND },
    { " addressformatted emaildisplayname fileas initials priority private sensitivity organizationtype ",
      COLUMN_NEEDLESS },
};

/* Words that stand before or after the title of a number or an address, or alone for a number. */
static const struct {
    const char *word, *label;
} qualifiers[] = {
    { "home", "home" },   { "personal", "home" }, { "work", "work" }, { "business", "work" },
    { "office", "work" }, { "mobile", "cell" },   { "cell", "cell" }, { "pager", "pager" },
    { "car", "car" },     { "other", "other" },   { "primary", "" },  { "secondary", "" },
};

static struct column look_up(struct arena *mem, struct bytes word)
{
    const char *spaced = arena_printf(mem, " %s ", arena_text(mem, word));
    for (const struct meaning *row = meanings; row < meanings + COUNT_OF(meanings); row++)
        if (strstr(row->titles, spaced))
            return (struct column){ row->role, row->field, row->part, row->label ? row->label : "" };
    return (struct column){ .role = COLUMN_UNKNOWN, .label = "" };
}

static bool strip_qualifier(struct bytes *title, const char *word)
{
    size_t len = strlen(word);
    if (ascii_starts_with(*title, word))
        *title = bytes_slice(*title, len, SIZE_MAX);
    else if (title->len > len && ascii_is(bytes_slice(*title, title->len - len, len), word))
        title->len -= len;
    else
        return false;
    return true;
}

static struct column look_up_qualified(struct arena *mem, struct bytes title)
{
    for (size_t i = 0; i < COUNT_OF(qualifiers); i++) {
        struct bytes rest = title;
        if (!strip_qualifier(&rest, qualifiers[i].word))
            continue;
        struct column column = look_up(mem, rest.len > 0 ? rest : bytes_of("phone"));
        enum form_kind kind = form_fields[column.field].kind;
        if (kind != FORM_LABELLED && kind != FORM_ADDRESS)
            continue;
        const char *label = qualifiers[i].label;
        column.label = arena_printf(mem, "%s%s%s", label, *label && *column.label ? " " : "", column.label);
        return column;
    }
    return (struct column){ .role = COLUMN_UNKNOWN, .label = "" };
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
    struct column column = look_up(mem, buffer_bytes(&letters));
    if (column.role == COLUMN_UNKNOWN)
        column = look_up_qualified(mem, buffer_bytes(&letters));
    /* "Home Street 2" is a second line, where "Address 2 - Street" is a second address. */
    column.ordinal = column.role == COLUMN_PART && ends_in_digit ? 0 : ordinal;
    return column;
}
