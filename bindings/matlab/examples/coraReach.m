function ratio = coraReach(showPicture)
% coraReach - CORA's reach from a triangular initial set and input set, beside the boxes around them
%
% It needs CORA on the path. The system is a damped oscillator with an input to each state.

mrep.useCora();
system = linearSys([-0.3 -2; 2 -0.3], eye(2));
options = struct('linAlg', 'standard', 'timeStep', 0.05, 'taylorTerms', 4, 'zonotopeOrder', 500);

params.tFinal = 2.5;
params.R0 = mPolytope([9 11 9; 0 0 2]);
params.U = mPolytope([0 1 0; 0 0 1]);
tight = reach(system, params, options);

params.R0 = zonotope(interval(params.R0));
params.U = zonotope(interval(params.U));
boxed = reach(system, params, options);

areas = cellfun(@(R) volume(mPolytope(R.timePoint.set{end})), {tight, boxed});
ratio = areas(2) / areas(1);
fprintf('The last set has the area %.3f from triangles, and %.3f from boxes: %.2f times that.\n', ...
        areas, ratio);

if nargin == 0 || showPicture
    hold on
    for k = 1:5:numel(tight.timePoint.set)
        loose = mPolytope(boxed.timePoint.set{k});
        exact = tight.timePoint.set{k};
        lines = [plot(loose.core, [1 2], 'Color', [0.6 0.6 0.6]), plot(exact.core, [1 2], 'b')];
    end
    legend(lines, {'from boxes', 'from triangles'});
    xlabel('x_1');
    ylabel('x_2');
end
end
