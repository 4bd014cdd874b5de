package org.stillwave.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SecretsTest {
  @Test
  void configuredCredentialsAndSignedUrlsAreHiddenAndOtherSettingsAreNot() {
    Secrets.learn(
        Map.of(
                "fs.s3a.secret.key", "first-dummy",
                "fs.azure.account.key.acct.dfs.core.windows.net", "second-dummy",
                "AWS_ACCESS_KEY_ID", "third-dummy",
                "yarn.delegation.token.max-lifetime", "604800000")
            .entrySet());

    String message =
        "first-dummy second-dummy third-dummy 604800000 https://h/a?se=1&sig=abc%3D&x=2\nat";

    assertThat(Causes.describe(new IOException(message)))
        .isEqualTo("*** *** *** 604800000 https://h/a?se=1&sig=***&x=2");
  }
}
