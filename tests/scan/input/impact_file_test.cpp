#include "scan/input/impact_file.hpp"

#include <doctest/doctest.h>

#include "inputs.hpp"

using namespace bfkl;

TEST_CASE("a table as people save it reads as a clean one") {
  const ImpactTable clean{{0.5, 1.125, 1000}, {-0.25, 2, 1.5e-7}};
  for (const std::string text :
       {"q,phi\n0.5,-0.25\n1.125,2\n1000,1.5e-7\n",
        "\xef\xbb\xbfQ;PHI\r\n0,5;-0,25\r\n1,125;2\r\n;\r\n1000;1,5E-07",
        "q and phi of the proton\nfitted in 2 steps\n\nq\t\tPhi\n1000\t1.5e-7\n\n1.125  2\n0.5\t-.25\n",
        "# q [GeV]  phi\n 5.0D-01 \u22120.25\n# a remark\n1.125\u00a02 # another\n1e3 +1.5e-7\n",
        "sep=,\n\"phi\",\"q (GeV)\",\n\"-0,25\",\"0,5\",\n2,\"1,125\"\n,,\n\"1,5e-7\",1000\n",
        ",q/GeV,phi_error,\u03a6(q),note\n,GeV\n0,0.5,9,-0.25,\"a, b\"\n1,1.125,9,2\n2,1000,,1.5e-7,\n"}) {
    CAPTURE(text);
    CHECK(input::parse_impact_file(text, "t.csv") == clean);
  }
}

TEST_CASE("any other table is refused by line and cause") {
  struct Bad {
    std::string text;
    std::string start;
    std::string cause;
  };
  for (const Bad& bad : std::vector<Bad>{{"", "t.csv:", "no row"},
                                         {"A title\n1,2\n3,4", "t.csv:2:", "names the columns"},
                                         {"q2,phi\n1,2\n3,4", "t.csv:1:", "names the columns"},
                                         {"q,phi/q^2\n1,2\n3,4", "t.csv:1:", "names the columns"},
                                         {"q [MeV],phi\n1,2\n3,4", "t.csv:1:", "in GeV"},
                                         {"q,phi\nMeV,-\n1,2\n3,4", "t.csv:1:", "in GeV"},
                                         {"q,phi,Q\n1,2,3\n3,4,5", "t.csv:1:", "two columns"},
                                         {"q,phi\n1,2", "t.csv:1:", "two rows"},
                                         {"q,phi\n1,2\n1,5,2", "t.csv:3:", "decimal commas"},
                                         {"n q phi\n1 1 2\n2 3", "t.csv:3:", "has 3 columns"},
                                         {"q,phi\n1,2\n3,", "t.csv:3: phi:", "empty"},
                                         {"q,phi\n#N/A,1\n1,2\n3,4", "t.csv:2: q:", "not a number"},
                                         {"q;phi\n1;2\n3;4\n#DIV/0!;1", "t.csv:4: q:", "not a number"},
                                         {"q,phi\n1,2\n3,4\n#####,1", "t.csv:4: q:", "not a number"},
                                         {"q,phi\n1,2\n3,nan", "t.csv:3: phi:", "finite"},
                                         {"q,phi\n1,2\n3,4\nsum,6", "t.csv:4: q:", "not a number"},
                                         {"q;phi\n1;2\n1,000;4", "t.csv:3: q:", "thousands"},
                                         {"q;phi\n0,5;2\n1.000;4", "t.csv:3: q:", "thousands"},
                                         {"q;phi\n0,5;2\n1.000,5;4", "t.csv:3: q:", "thousands"},
                                         {"q;phi\n0,5;2\n1.5;4,125", "t.csv:3: phi:", "thousands"},
                                         {"q,phi\n0,0\n3,4", "t.csv:2:", "above 0"},
                                         {"q,phi\n1,2\n\n1,3\n3,4", "t.csv:4:", "rise or fall"}}) {
    CAPTURE(bad.text);
    std::string message = "accepted";
    try {
      input::parse_impact_file(bad.text, "t.csv");
    } catch (const InputError& error) {
      message = error.what();
    }
    CAPTURE(message);
    CHECK(message.starts_with(bad.start));
    CHECK(message.find(bad.cause) != std::string::npos);
  }
}

TEST_CASE("an impact factor reaches the model, in any letter case, and its numbers are written back") {
  const Config config = read_with(
      "[process]\nkind = 'Impact'\n[process.A]\nPhoton = 'l'\nq = 7\n"
      "[process.b]\nQ = [30, 2, 1]\nPHI = [1e-320, -1e17, 0.1]");
  CHECK(config.point(0).model.impact == ImpactFactors{VirtualPhoton{Polarisation::longitudinal, 7},
                                                      ImpactTable{{1, 2, 30}, {0.1, -1e17, 0}}});
  CHECK(parse_input(resolved_toml(config), "in.toml") == config);
}
