package org.mcptt.server.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests how passwords are read from files, from the environment and as hashes. */
class SecretsTest extends UsersFixture {
    private void ann(String line) throws IOException {
        write("u.yaml", "users:\n- id: " + ANN + "\n  public-identities: tel:+1\n  " + line);
    }

    @Test
    void aSecretComesFromAFileOrTheEnvironmentInYamlAndInASheet() throws IOException {
        write("keys/ann", " s3cret\r\n");
        ann("password: {file: keys/ann}");
        assertThat(user("u.yaml", ANN).password()).isEqualTo(" s3cret");
        write("u.csv", "id,IMPU,password\n" + ANN + ",tel:+1,{env: PATH}");
        assertThat(user("u.csv", ANN).password()).isEqualTo(System.getenv("PATH"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            password: {env: MCPTT_NEVER_SET} | the environment variable MCPTT_NEVER_SET is not set
            password: {file: none}           | none: no such file
            password: {file: server.yaml}    | has more than one line
            password: {hunter2}              | write {env: NAME}, {file: PATH}, or the secret itself in quotes
            password-hash: hunter2           | must be 32 hexadecimal digits
            """)
    void aSecretThatCannotBeHadIsAMistakeThatDoesNotQuoteIt(String line, String cause) throws IOException {
        ann(line);
        assertThat(mistakes("u.yaml"))
                .singleElement()
                .asString()
                .startsWith("u.yaml:4: ")
                .contains(cause)
                .doesNotContain("hunter2");
    }

    @Test
    void hashesAreKeptInLowerCaseAndCountAsAPassword() throws IOException {
        ann("password-hash: [" + "AB".repeat(16) + ", " + "0".repeat(32) + "]");
        assertThat(user("u.yaml", ANN).passwordHashes()).containsExactly("ab".repeat(16), "0".repeat(32));
        assertThat(read("u.yaml").remarks()).isEmpty();
    }
}
