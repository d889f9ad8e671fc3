#include "core/base/passwords.hpp"

#include "tests/support/catch.hpp"

namespace epd::test {

TEST_CASE("passwords: they are masked in every form, and nothing else is") {
    for (const auto& [text, masked] : std::initializer_list<std::pair<const char*, const char*>>{
             {"at 'postgresql://u:p%40w@h:5432/db'.", "at 'postgresql://u:***@h:5432/db'."},
             {"postgres://u:p/w@x@h and https://v:w@h/a@b", "postgres://u:***@h and https://v:***@h/a@b"},
             {"/jobs/postgresql:/u:pw@h/db", "/jobs/postgresql:/u:***@h/db"},
             {"'postgresql://u:cut'", "'postgresql://u:***'"},
             {"postgresql://h/db?pass%77ord=p%26w&user=u", "postgresql://h/db?pass%77ord=***&user=u"},
             {R"(password = 'p \' w' sslpassword=p&w\ x user=u)", "password = '***' sslpassword=*** user=u"},
             {"PGPASSWORD=pw\nHOME=/", "PGPASSWORD=***\nHOME=/"},
         }) {
        CHECK(mask_passwords(text) == masked);
        CHECK(mask_passwords(masked) == masked);
    }
    for (const char* text :
         {"postgresql://u@h:5432/db", "postgresql://a:5432,b:5432", "postgresql://[::1]:1/db",
          "http://h:80/a@b", "C:/a:b@c", "no password was given", "password=", "=", ":/"}) {
        CHECK(mask_passwords(text) == text);
    }
}

TEST_CASE("passwords: one that is remembered is masked by itself, and a short one only as a word") {
    remember_passwords_in("postgresql://u:zq%2fzq zq@h");
    remember_password("qz");
    CHECK(mask_passwords("azq/zq zq, zq%2Fzq%20zq, qz, aqz") == "a***, ***, ***, aqz");
    CHECK(mask_password_forms("qz") == "qz");
}

}  // namespace epd::test
