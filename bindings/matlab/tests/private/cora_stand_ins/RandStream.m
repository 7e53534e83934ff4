classdef RandStream
    % RandStream - stands in for MATLAB's, as far as CORA's polyZonotope needs it

    methods

        function stream = RandStream(varargin)
        end

        function x = rand(~, varargin)
            x = rand(varargin{:});
        end

    end
end
