function tests = test_backward()
% test_backward - preimages and inner sets against closed forms

tests = {@preimages, @badPreimages, @innerDifferences, @innerSets, @timeouts};
end

function P = triangle()
P = mrep.Polytope([0 2 0; 0 0 2]);
end

function P = square()
P = mrep.Polytope.fromBox([-1; -1], [1; 1]);
end

function dirs = fan()
dirs = [cos(1:40); sin(1:40)];
end

function preimages()
M = [1 1; 0 2];
near(supportFunc(preimage(triangle(), M), fan()), max((M \ [0 2 0; 0 0 2])' * fan()), 1e-10);
% The points of the square with 0 <= x + y <= 2, and the x with (x, 3 x) in the triangle.
expected = max([1 -1; 1 1; -1 1] * fan());
near(supportFunc(preimage(triangle(), [1 1; 0 0], square()), fan()), expected, 1e-10);
wide = preimage(mrep.Polytope([0 2]), sparse([1 1]), square(), 'Timeout', 100);
near(supportFunc(wide, fan()), expected, 1e-10);
near(supportFunc(preimage(triangle(), int8([1; 3]), 'Tolerance', 1e-8), 1, 'range'), [0 0.5], 1e-10);
assert(isequal(preimage(triangle() + [5; 0], M, square()), []));
assert(isequal(preimage(triangle() + [0; 1], [1 1; 0 0]), []));
end

function badPreimages()
raises('mrep:unbounded', @() preimage(triangle(), [1 1; 0 0]));
raises('mrep:dimension', @() preimage(triangle(), [1 1]));
raises('mrep:dimension', @() preimage(triangle(), ones(2, 3), square()));
raises('mrep:value', @() preimage(triangle(), [1 NaN; 0 1]));
raises('mrep:type', @() preimage(triangle(), eye(2), []), 'domain');
raises('mrep:type', @() preimage(eye(2), triangle()), 'first');
raises('mrep:argument', @() preimage(triangle(), eye(2), 'Domain', square()));
end

function innerDifferences()
near(supportFunc(innerDifference(square(), 0.5 * triangle()), fan()), sum(max(-fan(), 0)), 1e-10);
near(supportFunc(innerDifference(triangle(), [1; 0]), [1; 0], 'range'), [-1 1]);
[G, W, dirs] = deal(sin((1:20)' * (1:60).^1.5), 0.05 * cos((1:20)' * (1:20).^2), sin((1:20)'.^2 * (1:200)));
around = @(generators) mrep.Polytope.fromZonotope(zeros(20, 1), generators);
[found, room] = deal(supportFunc(innerDifference(around(G), around(W)), dirs), ...
                     sum(abs(G' * dirs)) - sum(abs(W' * dirs)));
assert(all(found <= room + 1e-9 & found >= 0.8 * room));
assert(isequal(innerDifference(triangle(), square()), []));
raises('mrep:dimension', @() innerDifference(square(), mrep.Polytope([0 1])));
raises('mrep:dimension', @() innerDifference(square(), [0 1; 0 1]), 'one point');
raises('mrep:value', @() innerDifference(square(), [NaN; 0]));
end

function innerSets()
G = [cos(1:20); sin(1:20)];
inner = underapproximate(mrep.Polytope.fromZonotope([0; 0], G), 5);
shares = supportFunc(inner, fan()) ./ sum(abs(G' * fan()));
assert(basisCount(inner) <= 5 && all(shares >= 0.9 & shares <= 1 + 1e-9));
for h = [0 1 4]
    inner = underapproximate(cut(square(), [1 1], 0), h);
    V = vertices(inner);
    assert(basisCount(inner) <= h && constraintCount(inner) == 0);
    assert(all(abs(V(:)) <= 1 + 1e-9) && all(sum(V) <= 1e-9));
end
assert(isequal(serialize(underapproximate(triangle(), 2)), serialize(triangle())));
for h = [-1, 2.5, NaN, Inf]
    raises('mrep:value', @() underapproximate(triangle(), h));
end
end

function timeouts()
half = cut(triangle() + square(), [1 -1], 0);
raises('mrep:cancelled', @() preimage(half, [1 1; 0 0], square(), 'Timeout', 0));
raises('mrep:cancelled', @() innerDifference(half, 0.1 * square(), 'Timeout', 0));
raises('mrep:cancelled', @() underapproximate(half, 2, 'Timeout', 0));
end
