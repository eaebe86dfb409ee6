def test_a_reduction_of_the_catalogue_is_a_source(cli):
    assert cli("generate", "independent-set-to-vertex-cover").json["type"] == "independent-set"


def test_a_slip_is_compared_with_every_problem(cli):
    outcome = cli("generate", "cliqe")
    assert (outcome.status, "Did you mean 'clique'?" in outcome.err) == (2, True)
