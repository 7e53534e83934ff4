function tests = test_cora_backward()
% test_cora_backward - preimages and inner sets under CORA's names, and its algorithms that use them

tests = {@preimages, @innerIsExactWhereThatIsQuick, @innerListsNoFacetsElsewhere, @innerReduction, ...
         @innerReach, @controllableSets};
end

function dirs = fan()
dirs = [cos(1:40); sin(1:40)];
end

function preimages()
[P, square] = deal(mPolytope([0 2 0; 0 0 2]), interval([-1; -1], [1; 1]));
near(supportFunc(preimage(P, [1 1; 0 2]).core, fan()), max([0 0; 2 0; -1 1] * fan()), 1e-10);
near(supportFunc(preimage(P, [1 1; 0 0], square).core, fan()), max([1 -1; 1 1; -1 1] * fan()), 1e-10);
for none = {preimage(P + [9; 0], eye(2), square), preimage(P, eye(2), emptySet(2))}
    assert(isa(none{1}, 'emptySet') && dim(none{1}) == 2);
end
raises('mrep:unbounded', @() preimage(P, [1 1; 0 0]));
raises('mrep:unbounded', @() preimage(P, eye(2), polytope([1 0], 1)));
raises('mrep:dimension', @() preimage(P, eye(3)));
end

function innerIsExactWhereThatIsQuick()
corners = [0 4 5 1; 0 0 3 4];
for P = {mPolytope(corners) + zonotope([0; 0], [1 2; 1 -1]), mPolytope([zeros(9, 1), 5 * eye(9)]), ...
         mPolytope(zonotope(zeros(6, 1), sin((1:6)' * (1:9).^1.5)))}
    radius = 0.01 * (1:dim(P{1}))';
    [A, b] = deal(P{1}.A, P{1}.b - abs(P{1}.A) * radius);
    R = minkDiff(P{1}, interval(-radius, radius), 'inner');
    for dir = cos((1:dim(R))' * (1:5).^2)
        near(supportFunc(R, dir), supportFunc(polytope(A, b), dir), 1e-7);
    end
end
assert(isa(minkDiff(mPolytope(corners), zonotope([0; 0], 9 * eye(2)), 'inner'), 'emptySet'));
end

function innerListsNoFacetsElsewhere()
[G, W, dirs] = deal(sin((1:20)' * (1:60).^1.5), 0.05 * cos((1:20)' * (1:20).^2), sin((1:20)'.^2 * (1:200)));
[P, taken] = deal(mPolytope(zonotope(zeros(20, 1), G)), zonotope(zeros(20, 1), W));
room = sum(abs(G' * dirs)) - sum(abs(W' * dirs));
for method = {'inner', 'inner:RaghuramanKoeln_weighted'}
    found = supportFunc(minkDiff(P, taken, method{1}).core, dirs);
    assert(all(found <= room + 1e-9 & found >= 0.8 * room));
end
assert(isa(minkDiff(P, 2 * P, 'inner'), 'emptySet'));
% No inner set may stand for these.
raises('mrep:limit', @() minkDiff(P, taken));
raises('mrep:limit', @() minkDiff(P, taken, 'outer'));
end

function innerReduction()
G = [cos(1:20); sin(1:20)];
P = mPolytope(zonotope([0; 0], G));
for method = getMembers('reductionTechniqueUnderApprox')
    R = reduceUnderApprox(P, method{1}, 2.5);
    shares = supportFunc(R.core, fan()) ./ sum(abs(G' * fan()));
    assert(basisCount(R.core) <= 5 && all(shares >= 0.9 & shares <= 1 + 1e-9));
end
assert(reduceUnderApprox(P, 'sum', Inf) == P);
raises('mrep:argument', @() reduceUnderApprox(P, 'girard', 2));
raises('mrep:value', @() reduceUnderApprox(P, 'sum', -1));
end

function innerReach()
[A, start, input] = deal([-0.3 -2; 2 -0.3], [9 11 9; 0 0 2], [0 1 0; 0 0 1]);
params = struct('tFinal', 1, 'R0', mPolytope(start), 'U', mPolytope(input));
R = reachInner(linearSys(A, eye(2)), params, struct('timeStep', 0.05, 'zonotopeOrder', 10));
% Inputs that are constant over each step reach exactly this far, by the adjoint recurrence.
flow = expm([A, eye(2); zeros(2, 4)] * 0.05);
[back, exact] = deal([fan(), -fan()], 0);
for k = 1:20
    [exact, back] = deal(exact + max((flow(1:2, 3:4) * input)' * back), flow(1:2, 1:2)' * back);
end
[exact, found] = deal(exact + max(start' * back), supportFunc(R.timePoint.set{end}.core, [fan(), -fan()]));
widths = @(values) values(1:40) + values(41:80);
assert(all(found <= exact + 1e-9) && all(widths(found) >= 0.8 * widths(exact)));
end

function controllableSets()
[A, B, E] = deal([0 1; -0.5 1], [1; 1], [0; 1]);
params = struct('tFinal', 6, 'R0', mPolytope([0 3 0; -6 -6 -3]), 'U', zonotope(1, 1), 'W', zonotope(0, 0.03));
options = struct('linAlg', 'backward_minmax', 'zonotopeOrder', 4, 'reductionTechnique', 'sum');
R = reach(linearSysDT(A, B, [], [], [], [], E, 1), params, options);
assert(volume(R.timePoint.set{end}) > volume(params.R0));
for k = 1:6
    % From each vertex some input leads into the set before, whatever the disturbance is.
    [normals, offsets] = deal(R.timePoint.set{k}.A, R.timePoint.set{k}.b);
    for x = R.timePoint.set{k + 1}.V
        room = offsets - 0.03 * abs(normals * E) - normals * A * x + 1e-8;
        pushes = normals * B;
        u = min([2; room(pushes > 1e-9) ./ pushes(pushes > 1e-9)]);
        assert(u >= 0 && all(pushes * u <= room + 1e-12));
    end
end
end
