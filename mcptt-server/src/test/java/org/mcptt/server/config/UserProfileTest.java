package org.mcptt.server.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.identity.profile.UserDirectory;

/** Tests reading users from MCPTT user profile documents (TS 24.484). */
class UserProfileTest extends UsersFixture {
    private static String profile(String id, String content) {
        return "<mcptt-user-profile xmlns='urn:3gpp:mcptt:user-profile:1.0' XUI-URI='" + id + "'>\n" + content
                + "\n</mcptt-user-profile>";
    }

    private static String right(String name, String value) {
        return "<allow-" + name + ">" + value + "</allow-" + name + ">";
    }

    private static String entry(String list, String attributes, String uri) {
        return "<" + list + "><entry " + attributes + "><uri-entry>" + uri + "</uri-entry></entry></" + list + ">";
    }

    @Test
    void theExampleJoinsProfilesAndAccounts() {
        UserDirectory directory =
                Config.read(Path.of("../config/profiles/server.yaml")).directory();
        User alice = directory.owner("sip:alice@ims.example.org").orElseThrow();
        assertThat(alice.name()).isEqualTo("Alice Müller");
        assertThat(alice.password()).isEqualTo("lab-only");
        assertThat(alice.rights()).hasSize(5).contains(Right.FORCE_AUTO_ANSWER);
        assertThat(alice.mayCall()).containsOnly("sip:bob@mcptt.example.org");
        String medic = "sip:medic1@fa.example.org";
        assertThat(directory.alias(medic).orElseThrow().users()).containsOnly(alice.id());
        assertThat(directory.user("sip:bob@mcptt.example.org").orElseThrow().forwarding())
                .isEqualTo(new ForwardingRules(
                        Map.of(
                                ForwardingRules.Condition.NO_ANSWER,
                                medic,
                                ForwardingRules.Condition.NOT_REACHABLE,
                                medic),
                        Duration.ofSeconds(15)));
    }

    @Test
    @Tag("reference")
    void theProfilesOfOtherSystemsAreRead() throws IOException {
        for (String name : List.of("user-profile-mcop-default.xml", "user-profile-openmcx.xml")) {
            write("p/" + name, Files.readAllBytes(Path.of(System.getProperty("mcptt.reference"), "samples", name)));
        }
        User alice = user("p", "sip:alice.mcptt@example.org");
        assertThat(alice.rights()).containsOnly(Right.PRIVATE_CALL, Right.CALL_TRANSFER);
        assertThat(alice.publicIdentities()).containsOnly("sip:alice@example.org");
        assertThat(alice.mayCall()).containsOnly("sip:bob.mcptt@example.org", "sip:carol.mcptt@example.org");
        assertThat(alice.mayBeCalledBy()).containsOnly("sip:dave.mcptt@example.org");
        assertThat(user("p", "sip:police_chief@example.org").name()).isEqualTo("Police Chief");
    }

    @Test
    void aProfileAloneRegistersUnderItsIdAndForeignElementsGrantNothing() throws IOException {
        write(
                "p/deep/a.XML",
                profile(
                        ANN,
                        right("private-call", " 1 ") + right("call-transfer", "false") + right("regroup", "true")
                                + "<allow-force-auto-answer xmlns='urn:other'>true</allow-force-auto-answer>"));
        write("p/._a.xml", "\0\5\26\7");
        write("p/notes.txt", "not a profile");
        User ann = user("p", ANN);
        assertThat(ann.publicIdentities()).containsOnly(ANN);
        assertThat(ann.rights()).containsOnly(Right.PRIVATE_CALL);
    }

    @Test
    void onlyAPreconfiguredEmergencyRecipientRestricts() throws IOException {
        write("p/a.xml", profile(ANN, entry("MCPTTPrivateRecipient", "entry-info='UsePreConfigured'", BO)));
        write("p/b.xml", profile(BO, entry("MCPTTPrivateRecipient", "entry-info='LocallyDetermined'", ANN)));
        assertThat(user("p", ANN).emergencyRecipients()).containsOnly(BO);
        assertThat(user("p", BO).emergencyRecipients()).isEmpty();
    }

    @Test
    void ofSeveralProfilesThePreSelectedOneCountsAndADisabledUserStaysOut() throws IOException {
        write("p/1.xml", profile(ANN, right("private-call", "true")));
        write("p/2.xml", profile(ANN, ""));
        assertThat(mistakes("p"))
                .singleElement()
                .asString()
                .startsWith("p/2.xml:1: " + ANN + " also has a profile in p/1.xml:1");

        write("p/3.xml", profile(ANN, "<Pre-selected-indication/>" + right("call-transfer", "true")));
        write("p/4.xml", profile(BO, "<Status>false</Status>"));
        write("a.csv", "id,IMPU,active\n" + BO + ",tel:+2,yes");
        assertThat(user("[p, a.csv]", ANN).rights()).containsOnly(Right.CALL_TRANSFER);
        assertThat(read("[p, a.csv]").directory().user(BO)).isEmpty();
    }

    @Test
    void aDeclaredCodePageIsBelieved() throws IOException {
        String text = "<?xml version='1.0' encoding='windows-1251'?>"
                + profile(
                        ANN,
                        "<MCPTTUserID><uri-entry>" + ANN
                                + "</uri-entry><display-name>Анна</display-name></MCPTTUserID>");
        write("a.xml", text.getBytes("windows-1251"));
        assertThat(user("a.xml", ANN).name()).isEqualTo("Анна");
    }

    @Test
    void theMistakesOfAllFilesAreReported() throws IOException {
        write("p/a.xml", profile(ANN, right("privat-call", "true") + "\n" + right("call-transfer", "maybe")));
        write("p/b.xml", "\n" + profile(BO, "<Common>"));
        write("p/c.xml", "<!DOCTYPE a [<!ENTITY e 'x'>]><a/>");
        write(
                "p/d.xml",
                profile(
                        "sip:d@x",
                        "<PrivateCallList>sip:e@x</PrivateCallList>\n<call-forwarding-on>true</call-forwarding-on>"));
        write("p/e.xml", "<group/>");
        assertThat(mistakes("p"))
                .satisfiesExactly(
                        line -> assertThat(line)
                                .isEqualTo(
                                        "p/a.xml:2: unknown element 'allow-privat-call'; did you mean 'allow-private-call'?"),
                        line -> assertThat(line).startsWith("p/a.xml:3: allow-call-transfer: 'maybe'"),
                        line -> assertThat(line).startsWith("p/b.xml:4: not well-formed XML"),
                        line -> assertThat(line).isEqualTo("p/c.xml:1: a DOCTYPE is not allowed"),
                        line -> assertThat(line).startsWith("p/d.xml:2: PrivateCallList: put each URI in"),
                        line -> assertThat(line)
                                .endsWith("d.xml:3: call-forwarding-on is true, but call-forwarding-target is missing"),
                        line -> assertThat(line).startsWith("p/e.xml:1: not a user profile"));
    }

    @Test
    void profilesMustAgreeOnWhomAnAliasMayCall() throws IOException {
        String list =
                "<FunctionalAliasList><entry><uri-entry>sip:m@fa</uri-entry><anyExt>%s</anyExt></entry></FunctionalAliasList>";
        write("p/a.xml", profile(ANN, list.replace("%s", entry("ListOfAllowedFAsToCall", "", "sip:n@fa"))));
        assertThat(read("p").directory().alias("sip:m@fa").orElseThrow().mayCall())
                .containsOnly("sip:n@fa");
        write("p/b.xml", profile(BO, list.replace("%s", entry("ListOfAllowedFAsToCall", "", "sip:o@fa"))));
        assertThat(mistakes("p")).singleElement().asString().contains("p/b.xml:2", "another is given in p/a.xml:2");
    }

    @Test
    void anEmptyFolderIsAFailedExport() throws IOException {
        Files.createDirectory(folder.resolve("p"));
        assertThat(mistakes("p")).containsExactly("server.yaml:2: users: the folder p holds no .xml file");
    }
}
