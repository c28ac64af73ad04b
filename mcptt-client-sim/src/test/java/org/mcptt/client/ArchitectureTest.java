package org.mcptt.client;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Checks the module's dependency rules and the boundary of its public API. */
class ArchitectureTest {
    private static final String ROOT_PACKAGE = "org.mcptt.client.";
    private static final String INTERNAL_NOTICE = "<p>Internal: this type is not part of the client's API.";

    /** These types, and the public types nested in them, are the API. All other public types are internal. */
    private static final Set<String> API = Set.of(
            "ClientBuilder",
            "DirectSettings",
            "McpttClient",
            "access.TokenIn",
            "audio.AmrWb",
            "audio.Audio",
            "audio.G711",
            "audio.Microphone",
            "audio.SpeechCodec",
            "call.CallOption",
            "capture.Packet",
            "event.ClientException",
            "event.Event",
            "event.EventType",
            "event.Expectation",
            "offnetwork.Profile",
            "offnetwork.Right",
            "offnetwork.control.CallTimers",
            "offnetwork.discovery.DiscoveryMessage",
            "offnetwork.monp.MonpMessage",
            "service.CallBack$Urgency",
            "service.Forwarding$When",
            "socket.ClientLoop");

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

    /** A released public type can never be removed, so adding one must be a deliberate change to the list. */
    @Test
    void noNewTypeIsPublic() throws IOException {
        assertThat(publicTypes().map(ArchitectureTest::nameOf))
                .containsAll(API)
                .containsExactlyInAnyOrderElementsOf(
                        Files.readAllLines(Path.of("src/test/resources/public-types.txt")));
    }

    @Test
    void theApiExposesNoInternalType() {
        assertThat(publicTypes().filter(ArchitectureTest::isApi))
                .isNotEmpty()
                .allSatisfy(type -> assertThat(typesExposedBy(type)
                                .filter(exposed -> exposed.getName().startsWith(ROOT_PACKAGE) && !isApi(exposed))
                                .map(ArchitectureTest::nameOf))
                        .as("internal types in the signatures of %s", type.getName())
                        .isEmpty());
    }

    @Test
    void exactlyTheInternalTypesAreMarkedAsInternal() {
        assertThat(publicTypes().filter(JavaClass::isTopLevelClass))
                .isNotEmpty()
                .allSatisfy(type -> {
                    String source = Files.readString(
                            Path.of("src/main/java", type.getName().replace('.', '/') + ".java"));
                    assertThat(source.contains(INTERNAL_NOTICE))
                            .as("whether %s says \"%s\"", type.getName(), INTERNAL_NOTICE)
                            .isEqualTo(!isApi(type));
                });
    }

    @Test
    void theManualNamesEveryApiType() throws IOException {
        String section = Files.readString(Path.of("../docs/client.md")).split("### API types", -1)[1];
        assertThat(API)
                .allSatisfy(name -> assertThat(section)
                        .contains(
                                "`" + name.substring(name.lastIndexOf('.') + 1).replace('$', '.') + "`"));
    }

    private static Stream<JavaClass> publicTypes() {
        return main.stream().filter(ArchitectureTest::isAccessible);
    }

    private static boolean isAccessible(JavaClass type) {
        return isPublicOrProtected(type)
                && type.getEnclosingClass().map(ArchitectureTest::isAccessible).orElse(true);
    }

    private static boolean isPublicOrProtected(HasModifiers element) {
        return element.getModifiers().contains(JavaModifier.PUBLIC)
                || element.getModifiers().contains(JavaModifier.PROTECTED);
    }

    private static boolean isApi(JavaClass type) {
        return API.contains(nameOf(type))
                || type.getEnclosingClass().filter(ArchitectureTest::isApi).isPresent();
    }

    /** Returns the type's supertypes and every type in its accessible signatures, including type arguments. */
    private static Stream<JavaClass> typesExposedBy(JavaClass type) {
        Stream<JavaClass> supertypes = Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream())
                .flatMap(supertype -> supertype.getAllInvolvedRawTypes().stream());
        Stream<JavaClass> inSignatures = type.getMembers().stream()
                .filter(ArchitectureTest::isPublicOrProtected)
                .flatMap(member -> member.getAllInvolvedRawTypes().stream());
        return Stream.concat(supertypes, inSignatures);
    }

    private static String nameOf(JavaClass type) {
        return type.getName().substring(ROOT_PACKAGE.length());
    }
}
