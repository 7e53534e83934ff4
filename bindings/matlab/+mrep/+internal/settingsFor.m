function [params, options] = settingsFor(sys, params, options, algorithm)
% settingsFor - CORA's settings, with each mPolytope in a form that an algorithm is right for
%
% An algorithm that encloses and is written for zonotopes gets one around the set. One that derives
% inner sets or witnesses gets the same set in a class that it knows, or the call is refused.

own = mrep.internal.ownFields(params);
switch algorithm
    case 'reach'
        if isa(sys, 'hybridDynamics')
            [params, options] = forGuards(params, options, own);
        else
            params = forFlow(sys, params, options, own);
        end
    case 'observe'
        params = forObserver(sys, params, options, own);
    case {'reachBackward', 'priv_reachInnerMinkdiff'}
        params = exactly(params, setdiff(own, {'R0'}), 'an inner or backward reachable set');
        params = converted(params, intersect(own, {'R0'}), @polytope);
    case {'priv_reachInnerParallelotope', 'priv_reachInnerProjection', 'priv_reachInnerScaling'}
        params = converted(params, own, @sameBox);
    case {'conform', 'isconform', 'priv_conform_RRT'}
        params = exactly(params, own, 'conformance');
end
end

function params = forFlow(sys, params, options, own)
if isa(sys, 'linearSys') && isSetTo(options, 'linAlg', 'adaptive')
    [params, widened] = enclosed(params, own);
    % A hybrid automaton has validated its options, and drops the bounds on the error.
    if ~isempty(widened) && ~isfield(options, 'VALIDATED')
        warning('mrep:enclosed', ['linAlg ''adaptive'' takes a zonotope around params.%s. Its ', ...
                'bounds on the error refer to that zonotope, so derive no inner set from them. ', ...
                'linAlg ''standard'' keeps the set as it is.'], strjoin(widened, ' and params.'));
    end
elseif ~(isa(sys, 'linearSys') || isa(sys, 'linearSysDT')) || isSetTo(options, 'linAlg', 'krylov')
    params = enclosed(params, own);
end
end

function [params, options] = forGuards(params, options, own)
[outer, widened] = enclosed(params, own);
if isSetTo(options, 'guardIntersect', {'hyperplaneMap', 'pancake'})
    % They expand about a centre, and take a set and the zonotope around it to have the same one.
    params = outer;
elseif isSetTo(options, 'guardIntersect', {'polytope', 'zonoGirard'}) && ~isempty(widened) && ...
        ~isSetTo(options, 'linAlg', 'adaptive')
    % Those two would cut a zonotope around each set. This cuts the set, and bounds it as they do.
    [options.guardIntersect, options.guardOrder] = deal('conZonotope', Inf);
end
end

function params = forObserver(sys, params, options, own)
if isSetTo(options, 'alg', {'ESO-A', 'ESO-B', 'ESO-C', 'ESO-D'})
    error('mrep:type', ['the observer %s needs ellipsoids: pass an ellipsoid around params.%s, ', ...
                        'or choose FRad-A'], options.alg, own{1});
elseif isSetTo(options, 'alg', {'FRad-C', 'ROPO'}) || ~isa(sys, 'linearSysDT')
    % These read the generators of the estimate.
    params = enclosed(params, own);
elseif ~isSetTo(options, 'alg', {'VolMin-A', 'VolMin-B', 'FRad-A', 'CZN-A'})
    % The others take their gain from the generators of W.
    params = enclosed(params, intersect(own, {'W'}));
    if isSetTo(options, 'alg', 'CZN-B')
        params = converted(params, intersect(own, {'R0'}), @conZonotope);
    end
end
end

function res = isSetTo(options, name, values)
res = isfield(options, name) && any(strcmp(options.(name), values));
end

function params = converted(params, names, convert)
for name = names(:)'
    params.(name{1}) = convert(params.(name{1}));
end
end

function I = sameBox(P)
[isBox, I] = representsa_(P, 'interval', 0);
if ~isBox
    error('mrep:type', ['this reachInner works on the box around a set, and so would find states ', ...
                        'that the set does not reach. Pass an interval that lies in the set.']);
end
end

function params = exactly(params, names, purpose)
[params, widened] = enclosed(params, names);
if ~isempty(widened)
    error('mrep:type', ['%s needs a zonotope as params.%s, and one around the set could make ', ...
          'the result wrong. Pass zonotope(P, ''inner'') or zonotope(P, ''outer''), whichever ', ...
          'keeps your claim true.'], purpose, widened{1});
end
end

function [params, widened] = enclosed(params, names)
widened = {};
for name = names(:)'
    [params.(name{1}), isExact] = zonotopesFor(params.(name{1}));
    widened = [widened, name(~isExact)];
end
end

function [value, isExact] = zonotopesFor(value)
isExact = true;
if isa(value, 'mPolytope')
    [value, isExact] = zonotope(value);
elseif iscell(value)
    [value, isExact] = cellfun(@zonotopesFor, value, 'UniformOutput', false);
    isExact = all([isExact{:}]);
end
end
