function [A, B, inputs] = fromCora(sys, params)
% fromCora - A, B and the inputs of CORA's linearSys or linearSysDT
%
% params is a set of inputs, or CORA's struct with U, W and u. The input of the result is those of
% [u; w; 1] that the system has, where the 1 carries its offset c.

if ~isstruct(params)
    params = struct('U', {params});
end
given = @(name) isfield(params, name) && ~(isnumeric(params.(name)) && isempty(params.(name)));
A = sys.A;
[columns, sets] = deal({}, {});
if given('u') && size(params.u, 2) > 1
    error('mrep:value', 'params.u must be one input, not a trajectory');
elseif given('U') && given('u')
    [columns, sets] = deal({sys.B}, {mrep.internal.asPolytope(params.U) + params.u});
elseif given('U')
    [columns, sets] = deal({sys.B}, {params.U});
elseif given('u')
    [columns, sets] = deal({sys.B}, {params.u});
end
if given('W')
    [columns{end + 1}, sets{end + 1}] = deal(sys.E, params.W);
end
if any(sys.c(:))
    [columns{end + 1}, sets{end + 1}] = deal(sys.c(:), 1);
end
[B, inputs] = deal([]);
for i = 1:numel(sets)
    own = mrep.internal.asPolytope(sets{i});
    if isscalar(columns{i})
        % CORA lets a number stand for that multiple of the identity.
        columns{i} = columns{i} * speye(size(A, 1), dim(own));
    end
    B = [B, columns{i}]; %#ok<AGROW>
    if i == 1
        inputs = own;
    else
        inputs = cartProd(inputs, own);
    end
end
end
