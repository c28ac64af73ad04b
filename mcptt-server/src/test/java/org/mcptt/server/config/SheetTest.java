package org.mcptt.server.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mcptt.server.identity.profile.FunctionalAlias;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.UserDirectory;

/** Tests reading users from spreadsheets, in the many ways that these are saved. */
class SheetTest extends UsersFixture {
    private static final String CLEAN = """
            MCPTT ID,Name,Public identity,Password,Private call,allow-call-forwarding,May call,Forward on no answer,No answer after (s),Priority
            sip:ann@mcptt.example.org,Zoë Groß,sip:ann@ims.example.org tel:+4930,pä€s,yes,yes,sip:bo@mcptt.example.org,sip:bo@mcptt.example.org,5,9
            sip:bo@mcptt.example.org,,sip:bo@ims.example.org,007,no,,,,,
            """;
    private static final String SAME_IN_YAML = """
            users:
              - id: sip:ann@mcptt.example.org
                name: Zoë Groß
                public-identities: [sip:ann@ims.example.org, tel:+4930]
                password: pä€s
                allow: [private-call, call-forwarding]
                may-call: sip:bo@mcptt.example.org
                forwarding: {no-answer: sip:bo@mcptt.example.org, no-answer-after: 5s}
                floor-priority: 9
              - id: sip:bo@mcptt.example.org
                public-identities: sip:bo@ims.example.org
                password: 007
            """;

    static Stream<Arguments> saved() {
        String headings = CLEAN.lines().findFirst().orElseThrow();
        return Stream.of(
                Arguments.of("UTF-8", CLEAN),
                Arguments.of("UTF-8", "\uFEFF" + CLEAN.replace("\n", "\r\n")),
                Arguments.of("UTF-16LE", "\uFEFF" + CLEAN.replace(',', '\t')),
                Arguments.of("windows-1252", "sep=;\n" + CLEAN.replace(',', ';').replace("yes", "WAHR")),
                Arguments.of("UTF-8", "\"Staff\" list, by name\nName,Roster\n\n" + CLEAN.replace("\n", ",\n,,,\n \n")),
                Arguments.of(
                        "UTF-8",
                        CLEAN.replace(
                                headings, headings.toUpperCase(Locale.ROOT).replace(",", " , "))),
                Arguments.of("UTF-8", CLEAN.replace("MCPTT ID", "\"mcptt\nid\"").replace("yes,yes", "x,TRUE")),
                Arguments.of("UTF-8", CLEAN.replace("Zoë ", "Zoe\u0308\u00A0").replace(",9", ",9.0")),
                Arguments.of(
                        "UTF-8",
                        CLEAN.replace(
                                "sip:ann@ims.example.org tel:+4930",
                                "\"sip:ann@ims.example.org;user=ip;\ntel:+4930\"")),
                Arguments.of(
                        "UTF-8", CLEAN.replaceAll("(?m)^sip", "7,Fire,sip").replace("MCPTT ID", "ID,Team,MCPTT ID")));
    }

    @ParameterizedTest
    @MethodSource("saved")
    void howeverItWasSavedASheetGivesTheUsersOfItsYaml(String charset, String text) throws IOException {
        write("users.yaml", SAME_IN_YAML);
        write("users.CSV", text.getBytes(Charset.forName(charset)));
        UserDirectory expected = read("users.yaml").directory();
        UserDirectory directory = read("users.CSV").directory();
        assertThat(directory.size()).isEqualTo(2);
        assertThat(directory.user(ANN)).isPresent().isEqualTo(expected.user(ANN));
        assertThat(directory.user(BO)).isPresent().isEqualTo(expected.user(BO));
    }

    @Test
    void everyRightHasAColumnWithOrWithoutAllow() throws IOException {
        for (String lead : List.of("", "Allow-")) {
            write(
                    "u.csv",
                    Stream.of(Right.values())
                                    .map(right -> lead + right)
                                    .collect(Collectors.joining(",", "id,IMPU,", "\n"))
                            + ANN + ",tel:+1" + ",x".repeat(Right.values().length));
            assertThat(user("u.csv", ANN).rights()).containsExactly(Right.values());
        }
    }

    @Test
    void theExampleTakesRolesAndAliasSettingsFromYamlAndANoWithdrawsARight() {
        UserDirectory directory =
                Config.read(Path.of("../config/sheet/server.yaml")).directory();
        assertThat(directory.user("sip:dave@mcptt.example.org").orElseThrow().rights())
                .contains(Right.PRIVATE_CALL_PARTICIPATION)
                .doesNotContain(Right.PRIVATE_CALL);
        FunctionalAlias patrol = directory.alias("sip:patrol@fa.example.org").orElseThrow();
        assertThat(patrol.maxHolders()).isEqualTo(2);
        assertThat(patrol.users()).containsOnly("sip:bob@mcptt.example.org", "sip:carol@mcptt.example.org");
        assertThat(directory.alias("sip:medic1@fa.example.org").orElseThrow().users())
                .hasSize(2);
    }

    @Test
    void anInactiveUserIsLeftOutAndAColumnOfTheOperatorsIsRemarkedOn() throws IOException {
        write("u.csv", "id,IMPU,Status,Notes,# Pasword\n" + ANN + ",tel:+1,Active\n" + BO + ",tel:+2,Inactive\n");
        Config config = read("u.csv");
        assertThat(config.directory().size()).isEqualTo(1);
        assertThat(config.directory().user(ANN)).isPresent();
        assertThat(config.remarks())
                .filteredOn(remark -> remark.contains("ignored"))
                .singleElement()
                .asString()
                .contains("'Notes'");
    }

    @Test
    void everyMistakeIsReportedWithItsLine() throws IOException {
        write("u.csv", """
                Users

                id,IMPU,Name,May cal,Rights,Private call,Password
                sip:a@x,tel:+1,"two
                lines",,privat-call,yse,#REF!
                sip:a@x,,B
                sip:c@x,tel:+3,Doe, Jane,,,,secret
                sip:d@x,tel:+4,"open
                """);
        assertThat(mistakes("u.csv"))
                .satisfiesExactly(
                        line -> assertThat(line)
                                .startsWith("u.csv:3: unknown column 'May cal'; did you mean 'may-call'?"),
                        line -> assertThat(line)
                                .isEqualTo("u.csv:4: Password: the cell holds a spreadsheet's error, #REF!"),
                        line -> assertThat(line)
                                .startsWith(
                                        "u.csv:4: Private call: 'yse' is neither true nor false; did you mean 'yes'?"),
                        line -> assertThat(line)
                                .isEqualTo(
                                        "u.csv:4: Rights: unknown right 'privat-call'; did you mean 'private-call'?"),
                        line -> assertThat(line).isEqualTo("u.csv:6: IMPU: a value is missing"),
                        line -> assertThat(line).isEqualTo("u.csv:6: id: sip:a@x is also given on line 4"),
                        line -> assertThat(line).startsWith("u.csv:7: this row has more cells than there are headings"),
                        line -> assertThat(line).startsWith("u.csv:8: a cell that opens with a quote"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                                      | the file is empty
            id,IMPU                                 | no user is given below the headings
            sip:a@x,tel:+1,hunter2                  | no row of headings was found
            id,name/sip:a@x,A/sip:b@x,B             | there is no column 'public-identities'
            id,IMPU,name,Full name/sip:a@x,tel:+1   | the columns 'name' and 'Full name' mean the same
            id,IMPU,rloe/sip:a@x,tel:+1             | did you mean 'role'?
            id,IMPU,role/sip:a@x,tel:+1,chief       | unknown role 'chief'; none is defined under 'roles' in a YAML file
            id,IMPU,password/sip:a@x,tel:+1,1.23E+11 | format the column as text
            id,IMPU,priority/sip:a@x,tel:+1,1.000   | '1.000' is not a whole number
            """)
    void whatIsAmbiguousIsRefusedWithItsCause(String rows, String cause) throws IOException {
        write("u.csv", rows.replace('/', '\n'));
        assertThat(mistakes("u.csv")).singleElement().asString().contains(cause).doesNotContain("hunter2");
    }
}
