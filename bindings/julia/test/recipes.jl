# The recipes, against a real RecipesBase.

import RecipesBase
isdefined(Base, :get_extension) || include(MRep.recipes_extension())

# Plots defines this, and knows no attribute `vars`.
RecipesBase.is_key_supported(key::Symbol) = key != :vars

@testset "recipes" begin
    series(what; attributes...) = only(RecipesBase.apply_recipe(Dict{Symbol,Any}(attributes), what))
    @test series(triangle).args == ([0, 2, 0, 0], [0, 0, 2, 0])
    prism = MRep.cartesian_product(MPolytope([5 6]), triangle)
    both = series([prism, 2prism]; vars=(2, 3), fillalpha=1)
    @test isequal(both.args, ([0.0, 2, 0, 0, NaN, 0, 4, 0, 0], [0.0, 0, 2, 0, NaN, 0, 0, 4, 0]))
    @test both.plotattributes == Dict(:seriestype => :shape, :fillalpha => 1, :label => "")
    kinds = [series(P).plotattributes[:seriestype] for P in (MPolytope([0 1]), 0 * triangle)]
    @test kinds == [:path, :scatter] && series(MPolytope[]).args == ([], [])
    turn = MRep.LinearSystem([0 1; -1 0])
    top, _, worst = MRep.peak(turn, triangle, [1, 1], 3)
    shape, path = RecipesBase.apply_recipe(Dict{Symbol,Any}(:vars => (1, 2), :trajectory => worst), MRep.reach(turn, triangle, 3, 9))
    @test shape.plotattributes[:seriestype] == :shape && sum(last, path.args) ≈ top
    @test_throws DimensionMismatch series(triangle; vars=(1, 3))
    @test_throws ArgumentError series(prism; vars=(1, 2, 3))
end
