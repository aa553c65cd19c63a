"""Which columns of the sheets are left out of every result."""

import pytest

from gaitmill.archive.personal import personal_columns
from gaitmill.archive.roster import Covariate
from gaitmill.cohort.filters import as_number

AGES = (12, 5, 16, 9, 2, 14)


def is_personal(header, values):
    rows = {
        (f"P{n}", "1", ""): {
            header: Covariate(text, as_number(text)),
            "age": Covariate(str(AGES[n]), AGES[n]),
        }
        for n, text in enumerate(values.split("|"))
    }
    return header in personal_columns(rows)


@pytest.mark.parametrize(
    ("headers", "values"),
    [
        (
            "name|last name|firstname|patient_name|nachname|achternaam|prénom|nom de famille"
            "|cognome|apellidos|nazwisko|efternamn|soyadı|фамилия|患者氏名|initials|surgeon_name"
            "|patient|hospital patient name|guardian",
            "bos|smit|de wit",
        ),
        (
            "dob|d.o.b.|date of birth|birthdate|geb.|geb.-datum|geburtsdatum|date de naissance"
            "|data di nascita|fecha_nacimiento|data urodzenia|født|birth_year",
            "2010-01-02|2010-01-02",
        ),
        ("address|straße|wohnort|code postal|zip|e-mail|tel.|téléphone|indirizzo", "ab 1|ab 1"),
        (
            "mrn|nhs number|hospital no.|patient_id|patientid|pat.-nr.|fallnummer|akte|bsn|pesel"
            "|versichertennummer|n° dossier|codice fiscale|chart #|emr_id|fall-nr.",
            "123|456",
        ),
        ("x|column 3", "Kaya|Demir|Çelik|Kaya"),
        ("x", "Anna de Wit|ROSSI, Mario|O'Neill, J."),
        ("x|születési dátum", "10.01.1950|3 March 1961|1948-07-09"),
        ("x", "19500110.0|19510211.0"),
        ("x", "10/01/50|11/02/61"),
        ("x", "2008-01-02|2015-03-04|2004-05-06|2011-07-08"),  # They fit the ages.
        ("age/dob|geb-datum/alter|birth date/time|patientbirthdate", "18994|25201"),  # from Excel
        ("x", "39449|42067|38113|40732|43100|38800"),  # They fit the ages.
        ("x", "SW1A 1AA|M1 1AE|1012 AB"),
        ("parent mobile", "07700 900123|07700 900456"),
        ("name of test subject|testperson|kürzel", "kaya|demir"),
        ("x", "44710029.0|44711129.0"),
        ("x", "H-4471002|RSSMRA50A10L219X|+39 011 555 0199"),
        ("x", "a@b.org|c@d.org"),
        ("x", "Hauptstraße 5|12 High Street|Via Roma 3"),
    ],
)
def test_a_personal_column_is_known_by_its_header_or_its_values(headers, values):
    assert [header for header in headers.split("|") if not is_personal(header, values)] == []


@pytest.mark.parametrize(
    ("headers", "values"),
    [
        (
            "drug_name|name of medication|test name|diagnosis_name|site name|filename|diagnose"
            "|occupation|comment|bemerkung|surgeon|pathologie",
            "Baclofen|Madopar|Sinemet",
        ),
        ("birth_weight|geburtsgewicht|steps_day|dynamometer|kcal", "3200|1950|2480"),
        (
            "gestational age at birth|number_of_falls|trial_no|cp|pt|visit_no"
            "|patient reported no|number of patients seen|nombre de chutes",
            "3|8|9",
        ),
        ("months_since_birth|clinic_visit_no|city_walk_m|patient_weight", "120|345|210"),
        ("born_preterm|phone_use|mobile|nhs", "yes|no|yes"),
        ("sex at birth|x", "F|M"),
        ("date|visit_date|op-datum|date of stroke|opname datum|onset", "1989-01-02|1991-03-04"),
        ("x", "2019-01-02|2021-03-04|2020-05-06|2016-07-08"),
        ("x|surgery", "43536|43964|44384|43425|44622|43738"),
        ("x|nombre de pas", "10234|12876|15400|11020|18211|23001"),
        ("visit|x", "20190304|20200506"),
        ("snomed_code|total_steps|duration_ms", "230690007|449049000"),
        ("hospital_id|insurance", "A|A|B|B"),
        ("x", "1.234567|0.987654|130/100"),
        ("x", "Crouch Gait|Stiff Knee|Equinus"),
        ("x", "AFO|FES|DBS"),
    ],
)
def test_clinical_columns_stay(headers, values):
    assert [header for header in headers.split("|") if is_personal(header, values)] == []
