function tests = test_arguments()
% test_arguments - what is accepted as numbers, and the errors for what is not

tests = {@anyRealArrayWorks, @rowsAreVectors, @wrongTypes, @wrongSizes, @wrongValues};
end

function anyRealArrayWorks()
for convert = {@sparse, @single, @int8, @uint64, @logical}
    as = convert{1};
    P = as([1 1; 0 1]) * mrep.Polytope(as([0 1 0; 0 0 1])) + as([1; 0]) - as([0; 1]);
    near(vertices(P), [1 2 2; -1 -1 0]);
    near(supportFunc(P, as([0; 1]), 'lower'), -1);
    assert(contains(mrep.Polytope.fromBox(as([0; 0]), as([1; 1])), as([1; 0])));
end
end

function rowsAreVectors()
P = mrep.Polytope.fromZonotope([1 1], eye(2)) + [1 0];
near(supportFunc(P, [1 0]), 3);
near(mrep.Polytope.supportMany({P}, [1 0]), 3);
near(evaluate(P, [1 0]), [3; 0]);
assert(contains(P, [3 0]) && locate(P, [3 0]));
near(volume(convHull(mrep.Polytope.fromBox([0 0], [1 1]), [2 0])), 1.5);
% In one dimension, a row is several points.
assert(isequal(contains(mrep.Polytope([0 2]), [1 3]), [true false]));
end

function wrongTypes()
P = mrep.Polytope(eye(2));
raises('mrep:type', @() mrep.Polytope([1i 0]), 'complex');
raises('mrep:type', @() sparse([1i 0]) * P, 'complex');
raises('mrep:type', @() supportFunc(P, [1i; 0]));
raises('mrep:type', @() mrep.Polytope('text'));
raises('mrep:type', @() P + {1});
raises('mrep:type', @() P - P);
raises('mrep:type', @() P * P);
raises('mrep:type', @() contains([1; 1], P));
raises('mrep:type', @() mrep.Polytope.supportMany({P, 1}, [1; 0]));
raises('mrep:type', @() mrep.Polytope.deserialize([1 2 3]));
raises('mrep:argument', @() mrep.Polytope(eye(2), [1; 1]), 'fromHalfspaces');
raises('mrep:argument', @() supportFunc(P, [1; 0], 'middle'), 'upper, lower, range');
raises('mrep:argument', @() vertices(P, 'Tolerant', 1));
raises('mrep:argument', @() volume(P, 'Tolerance'));
raises('mrep:argument', @() randPoint(P, 1, 'gaussian'));
raises('mrep:argument', @() mrep_mex('nothing'));
raises('mrep:argument', @() mrep_mex('dim'), 'missing');
raises('mrep:argument', @() mrep_mex());
end

function wrongSizes()
P = mrep.Polytope(eye(2));
calls = {@() P + [1; 2; 3], @() P + 1, @() P + mrep.Polytope(1), @() eye(3) * P, @() P * eye(2), ...
         @() supportFunc(P, ones(3, 2)), @() contains(P, 1), @() locate(P, eye(2)), ...
         @() project(P, 3), @() project(P, 0), @() evaluate(P, eye(2)), @() cartProd(P, eye(2)), ...
         @() erodeHalfspaces(P, eye(2), 1), @() mrep.Polytope(ones(2, 2, 2)), ...
         @() plot(P, [1 2 1 2]), @() mrep.Polytope([]), @() mrep.Polytope.fromBox(1, [1; 2]), ...
         @() mrep.Polytope.fromBox(eye(2), eye(2)), @() mrep.Polytope.fromZonotope(1, eye(2)), ...
         @() mrep.Polytope.fromSegments(1, [1 2]), @() mrep.Polytope.fromM(1, [1 2], 1), ...
         @() mrep.Polytope.fromHalfspaces(eye(2), 1), ...
         @() mrep.Polytope.fromHalfspaces(eye(2), [1; 1], 1, 1)};
cellfun(@(call) raises('mrep:dimension', call), calls);
end

function wrongValues()
P = mrep.Polytope(eye(2));
raises('mrep:value', @() mrep.Polytope([0 0 0; 0 0 NaN]), '(2,3) is NaN');
raises('mrep:value', @() P + [0; Inf], 'offset(2) is infinite');
raises('mrep:value', @() evaluate(P, 2), 'factors(1,1) is 2.0, outside [0, 1]');
raises('mrep:value', @() project(P, 1.5));
raises('mrep:value', @() project(P, NaN));
raises('mrep:value', @() randPoint(P, -1));
raises('mrep:value', @() mrep.setThreads(-1));
raises('mrep:value', @() volume(P, 'Tolerance', NaN));
raises('mrep:value', @() volume(P, 'Timeout', -1));
raises('mrep:value', @() contains(P, [0; 0], 'exact', -1));
raises('mrep:value', @() getChain(P + P));
raises('mrep:empty', @() mrep.Polytope(zeros(2, 0)));
raises('mrep:unbounded', @() mrep.Polytope.fromHalfspaces(eye(2), [1; 1]));
raises('mrep:limit', @() vertices(mrep.Polytope.fromBox(zeros(60, 1), ones(60, 1))));
raises('mrep:format', @() mrep.Polytope.deserialize(uint8(1:50)));
raises('mrep:cancelled', @() vertices(mrep.Polytope.fromZonotope(zeros(5, 1), randn(5, 90)), ...
                                      'Timeout', 0.05));
end
