package org.mcptt.client;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static JavaClasses main;

    @BeforeAll
    static void importMainClasses() throws URISyntaxException {
        main = new ClassFileImporter()
                .importPath(Path.of(McpttClient.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI()));
    }

    @Test
    void onePackageOwnsTheSockets() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..client.socket..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.netty..", "javax.sip..")
                .check(main);
    }

    @Test
    void theHandsetIsHandedTheTimeAndNeverBlocks() {
        noClasses()
                .that()
                .resideInAnyPackage("..client.call..", "..client.access..", "..client.media..", "..client.service..")
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(Thread.class, "sleep", long.class)
                .orShould()
                .callMethod(CompletableFuture.class, "join")
                .check(main);
    }

    @Test
    void theLibraryKnowsNoCommandLine() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..client.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("picocli..", "..client.cli..")
                .check(main);
    }

    @Test
    void theBasicCallKnowsNoService() {
        noClasses()
                .that()
                .resideInAnyPackage("..client.call..", "..client.access..", "..client.media..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..client.service..")
                .check(main);
    }

    @Test
    void oneClassUsesIce4jAndNoneItsAgentOrHarvesters() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.BindingRequest(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.ice4j..")
                .check(main);
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.ice4j.ice..")
                .check(main);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.mcptt.client.(**)").should().beFreeOfCycles().check(main);
    }
}
